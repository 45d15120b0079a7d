"""The routes of the API, one module for each part of the office's work."""
