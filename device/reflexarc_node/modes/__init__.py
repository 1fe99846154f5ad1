"""A mode adds a decoder and a protocol. The loop, supervisor, links and recorder know none."""
