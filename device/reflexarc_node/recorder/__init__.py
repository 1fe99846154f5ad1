"""Writes the session folder as the session goes."""
