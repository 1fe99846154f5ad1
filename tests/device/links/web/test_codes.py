import pytest

from reflexarc_node.commands import Role
from reflexarc_node.errors import AccessError
from reflexarc_node.links.web.codes import Codes


def test_code_gives_its_role_once_however_it_is_spaced():
    codes = Codes()
    code = codes.issue(Role.HEADSET, 0)
    assert codes.redeem(f" {code[:4]} - {code[4:]}", 299) is Role.HEADSET
    with pytest.raises(AccessError, match="used"):
        codes.redeem(code, 299)


def test_code_lapses_after_five_minutes():
    codes = Codes()
    with pytest.raises(AccessError, match="out of date"):
        codes.redeem(codes.issue(Role.OPERATOR, 0), 300)


def test_five_misses_void_every_code_and_lock_for_a_minute():
    codes = Codes()
    code = codes.issue(Role.OPERATOR, 0)
    for wrong in ("", "1", "ü", "x" * 8, "123456789"):
        with pytest.raises(AccessError, match="wrong"):
            codes.redeem(wrong, 1)
    with pytest.raises(AccessError, match="Wait 31 s"):
        codes.redeem(code, 30)
    with pytest.raises(AccessError, match="out of date"):
        codes.redeem(code, 62)
    assert codes.redeem(codes.issue(Role.OBSERVER, 62), 63) is Role.OBSERVER


def test_code_typed_into_the_wrong_page_stays_good():
    codes = Codes()
    code = codes.issue(Role.OPERATOR, 0)
    with pytest.raises(AccessError, match="operator's page"):
        codes.redeem(code, 1, roles=[Role.HEADSET])
    assert codes.redeem(code, 2) is Role.OPERATOR
