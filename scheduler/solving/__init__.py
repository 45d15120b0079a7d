"""From primitives to a timetable."""
