"""The table in which the office enters who teaches what."""
