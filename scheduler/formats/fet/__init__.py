"""FET's .fet files: a term in, and the same file out with its timetable locked."""

from scheduler.formats.fet.locking import read_locked, write_locked
from scheduler.formats.fet.term import FetTerm, read_fet

__all__ = ["FetTerm", "read_fet", "read_locked", "write_locked"]
