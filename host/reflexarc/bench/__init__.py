"""Stands in for a patient and for hardware, outside the node and behind the real wire protocols."""
