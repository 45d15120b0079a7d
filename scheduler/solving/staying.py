"""In the program: how far a timetable has strayed from an earlier one."""

from collections import defaultdict

from scheduler.fields import SectionKey
from scheduler.primitives import Part
from scheduler.solving.cuts import Cut
from scheduler.solving.domains import Domains
from scheduler.solving.model import Model
from scheduler.solving.program import Terms, total
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Start


def part_of(meeting: Meeting, domains: Domains) -> Part | None:
    """The section with its chosen lecturer. None if the meeting cannot stay, whatever the others do."""
    section, start = domains.problem.section_keyed[meeting.section], meeting.time
    parts = [
        Part(section.key, chosen)
        for chosen in section.pool or [None]
        if set(meeting.lecturers) == {*section.lecturers, *filter(None, [chosen])}
    ]
    if not parts or start not in domains.starts[Part(section.key)] or start not in domains.starts[parts[0]]:
        return None
    if section.key in domains.rooms and domains.room_cost(section.key, meeting.room or "", start) is None:
        return None
    return parts[0]


class Straying:
    """`changed` counts the earlier meetings that did not stay as they were, and `retimed` those whose time
    did not. The domains must tell the earlier rooms apart.

    In a program of times alone `changed` is too low, if anything, so its bound holds.
    """

    def __init__(self, model: Model, earlier: Timetable) -> None:
        self._model, program, starts = model, model.program, model.variables.starts
        stays: dict[tuple[SectionKey, Start], list[int]] = defaultdict(list)
        self._in_room: dict[tuple[str, Cut], list[int]] = defaultdict(list)
        for meeting in earlier.meetings:
            start = meeting.time
            if start in starts[Part(meeting.section)]:
                stays[meeting.section, start] += self._stay(meeting, start)
        for (key, start), variables in stays.items():
            program.at_most({**total(variables), starts[Part(key)][start]: -1}, 0)
        for variables in self._in_room.values():
            program.at_most(total(variables), 1)
        every = {program.one: len(earlier.meetings)}
        self.changed: Terms = every | total((one for some in stays.values() for one in some), -1)
        self.retimed: Terms = every | total((starts[Part(key)][start] for key, start in stays), -1)

    def _stay(self, meeting: Meeting, start: Start) -> list[int]:
        """A binary that can be 1 only if the meeting stays, or none if it cannot."""
        model, domains = self._model, self._model.variables.domains
        if (part := part_of(meeting, domains)) is None:
            return []
        stay, needed = model.program.variable(), [model.variables.starts[part][start]]
        if meeting.room and model.rooms:
            choice = model.rooms.choices[meeting.section, start]
            needed += [variable for suite, variable in choice.items() if meeting.room in suite.rooms]
        elif meeting.room and domains.room_terms[meeting.room].exclusive:
            for cut in domains.cuts.of(start) if meeting.section not in domains.sharers else ():
                self._in_room[meeting.room, cut].append(stay)
        for variable in needed:
            model.program.at_most({stay: 1, variable: -1}, 0)
        return [stay]
