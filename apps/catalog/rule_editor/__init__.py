"""The pages on which the office lists, writes and switches its rules."""
