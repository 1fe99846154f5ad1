"""The one causal signal path, shared by live use, replay, training and evaluation."""
