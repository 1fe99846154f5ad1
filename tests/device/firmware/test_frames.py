import zlib

from hypothesis import given
from hypothesis import strategies as st

from reflexarc_interlock.frames import Reader, encode

numbers = st.lists(st.integers(0, 2**40), min_size=1, max_size=12)


def sealed(body):
    return b"$%s*%08x\n" % (body, zlib.crc32(body))


def test_frame_is_as_documented():
    assert encode("O", [7, 12]) == sealed(b"O,7,12")


@given(junk=st.binary(max_size=500), values=numbers, cut=st.integers(0, 600))
def test_frame_is_found_after_any_junk_however_it_is_cut(junk, values, cut):
    reader, stream = Reader(), junk + encode("L", values)
    assert reader.feed(stream[:cut]) + reader.feed(stream[cut:]) == [("L", values)]


@given(values=numbers, at=st.integers(0, 200), change=st.integers(1, 255))
def test_any_changed_byte_voids_the_frame(values, at, change):
    frame = bytearray(encode("L", values))
    frame[at % len(frame)] ^= change
    assert Reader().feed(bytes(frame)) == []


def test_sealed_nonsense_is_no_frame():
    for body in (b"L", b"LL,1", b"L,-1", b"L,1.5", b"L,,1", b"L," + b"1" * 300):
        assert Reader().feed(sealed(body)) == []
