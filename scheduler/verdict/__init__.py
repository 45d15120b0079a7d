"""A timetable in its reader's units.

`clashes` makes one item of each clash, `figures` measures a timetable and sets it beside another, and
`caveats` says what a good result does not show. None of them loads a solver.
"""
