"""Recordings and session folders, as the host reads them."""
