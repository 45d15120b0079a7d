"""A solve first looks for a timetable near the imported one."""

from scheduler.solving.domains import Domains
from scheduler.solving.model import primitives_of
from scheduler.solving.neighbourhoods import around_listed_times
from tests.scheduler.formats.spreadsheets.files import imported

TABLE = """Code | Section | Credits | Lecturers | Day | Time
           C1   | A       | 2       | Ani       | Mon | 08:10-09:50
           C2   | A       | 2       | Ani       | %s  | 09:10-10:50
           C3   | A       | 2       | Ani       | Wed | 08:10-09:50
           C4   | A       | 2       | Budi      | Wed | 08:10-09:50"""


def movable(problem):
    primitives = primitives_of(problem, lambda: None)
    return [
        [section.course for section in problem.sections if len(narrow.open_starts(section.key)) > 1]
        for narrow in around_listed_times(Domains(problem, primitives), primitives)
    ]


def test_the_sections_at_fault_move_first_and_then_their_neighbours():
    assert movable(imported(TABLE % "Mon").problem) == [["C1", "C2"], ["C1", "C2", "C3"]]
    assert movable(imported(TABLE % "Tue").problem) == [[]]
    assert movable(imported(TABLE % "Tue", timetable="no").problem) == []
