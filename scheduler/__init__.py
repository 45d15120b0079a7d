"""The timetabling engine."""
