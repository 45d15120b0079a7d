"""A timetable as grids: plain Python that knows nothing of drafts, releases or who is reading."""
