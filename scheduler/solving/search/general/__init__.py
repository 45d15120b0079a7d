"""The search over any placements, by the clock. It measures again each day that a move touches."""
