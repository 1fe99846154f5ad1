"""Decides what may happen now. It does no I/O: facts and a clock value in, events out."""
