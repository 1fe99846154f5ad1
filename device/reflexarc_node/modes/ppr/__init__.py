"""The photosensitivity test: flash trains that halt at a photoparoxysmal response (PPR)."""
