"""A timetable after some moves."""

from collections.abc import Sequence
from functools import cached_property

from scheduler.moves import Move
from scheduler.records import Attendee, Group, Lecturer, Room, Section
from scheduler.timetable import Meeting, Timetable, week_order


def after_moves(timetable: Timetable, moves: Sequence[Move]) -> Timetable:
    return Timetable(timetable.problem, tuple(_exchanged(timetable.meetings, moves)))


def _exchanged(meetings: Sequence[Meeting], moves: Sequence[Move]) -> list[Meeting]:
    found = list(meetings)
    for move in moves:
        if move.before:
            found.remove(move.before)
    return found + [move.after for move in moves if move.after]


class Moved:
    """Answers as `after_moves` would, but works out only the subjects that a rule asks about."""

    def __init__(self, base: Timetable, moves: Sequence[Move], rank: dict[object, int]) -> None:
        self.problem, self.section_of = base.problem, base.section_of
        self._base, self._moves, self._rank = base, moves, rank
        self._touched: dict[tuple[type, object], list[Move]] = {}
        self._known: dict[tuple[type, object], list[Meeting]] = {}
        for before, after in moves:
            for meeting, half in ((before, Move(before, None)), (after, Move(None, after))):
                for subject in self._subjects(meeting) if meeting else ():
                    self._touched.setdefault(subject, []).append(half)

    def _subjects(self, meeting: Meeting) -> list[tuple[type, object]]:
        return [
            (Section, meeting.section),
            (Room, meeting.room),
            *((Lecturer, name) for name in meeting.lecturers),
            *((Group, name) for name in self.problem.groups_attending(self.section_of(meeting))),
        ]

    def meetings_of(self, subject: Attendee | Room | Section) -> list[Meeting]:
        key = type(subject), subject.key if isinstance(subject, Section) else subject.name
        if key not in self._touched:
            return self._base.meetings_of(subject)
        if key not in self._known:
            rank, week = self._rank, self.problem.week
            self._known[key] = sorted(
                _exchanged(self._base.meetings_of(subject), self._touched[key]),
                key=lambda meeting: (rank[meeting.section], *week_order(meeting, week)),
            )
        return self._known[key]

    def meetings_in(self, sections: Sequence[Section]) -> list[Meeting]:
        return [meeting for section in sections for meeting in self.meetings_of(section)]

    @cached_property
    def _whole(self) -> Timetable:
        return after_moves(self._base, self._moves)

    def __getattr__(self, name: str) -> object:
        return getattr(self._whole, name)
