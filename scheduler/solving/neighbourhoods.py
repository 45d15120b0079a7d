"""Parts of a problem that are small enough to solve exactly."""

import random
from collections.abc import Iterator

from scheduler.fields import SectionKey
from scheduler.primitives import Start
from scheduler.records import Attendee, Section
from scheduler.solving.domains import Domains
from scheduler.timetable import Timetable


def around_times(domains: Domains, times: Timetable) -> Iterator[Domains]:
    """Any rooms, with first the same times and then only the same days."""
    starts = {(meeting.section, meeting.start) for meeting in times.meetings}
    days = {(meeting.section, meeting.day) for meeting in times.meetings}
    yield domains.narrowed(lambda key, start: (key, start.slot) in starts)
    yield domains.narrowed(lambda key, start: (key, start.slot.day) in days)


def freeing(domains: Domains, timetable: Timetable, count: int, rng: random.Random) -> Domains:
    """About `count` related sections may move. The others keep their times and rooms."""
    free = _related(timetable, count, rng)
    starts = {(meeting.section, Start(meeting.length, meeting.start)) for meeting in timetable.meetings}
    rooms = {(meeting.section, meeting.room) for meeting in timetable.meetings}
    return domains.narrowed(
        lambda key, start: key in free or (key, start) in starts,
        lambda key, room: key in free or (key, room) in rooms,
    )


def _related(timetable: Timetable, count: int, rng: random.Random) -> set[SectionKey]:
    """Grown along shared courses, lecturers and groups, where one section can make way for another."""
    problem = timetable.problem
    free: dict[SectionKey, None] = {}
    reached: list[Section] = []
    while len(free) < min(count, len(problem.sections)):
        section = reached.pop(rng.randrange(len(reached))) if reached else rng.choice(problem.sections)
        for one in problem.sections:
            if one.course == section.course and one.key not in free:
                free[one.key] = None
                people: list[Attendee] = [problem.lecturer_named[name] for name in one.lecturers + one.pool]
                for attendee in [*people, *problem.cohorts_of(one)]:
                    reached += problem.sections_of(attendee)
    return set(free)
