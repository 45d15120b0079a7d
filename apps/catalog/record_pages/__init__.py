"""The pages of courses, lecturers, groups, programmes, rooms and holidays."""
