"""Creating a term, its settings, and deleting it."""
