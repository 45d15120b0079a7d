"""A term's days and bells, and its closed and discouraged periods."""
