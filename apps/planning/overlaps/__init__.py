"""Clashes that the office says are intended."""
