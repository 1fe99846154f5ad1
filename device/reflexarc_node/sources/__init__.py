"""Amplifiers. Parsers do no I/O; a thin driver beside each one owns the port."""
