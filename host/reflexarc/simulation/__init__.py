"""Generated EEG: the simulated patient's signal, and extra examples for training.

Every pattern is (channel, sample) in µV against the ears, at `RATE_HZ`, and starts from zero.
"""

RATE_HZ = 250
