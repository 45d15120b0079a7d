"""Parts of a problem that are small enough to solve exactly."""

import random
from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from scheduler.fields import SectionKey
from scheduler.primitives import Appointment, Pairs, Partners, Primitive, Together, sections_in
from scheduler.problem import Problem
from scheduler.records import Attendee, Section
from scheduler.solving.domains import Domains
from scheduler.timetable import Meeting, Timetable
from scheduler.week import Start, minute_of

_LEAST_STARTS = 8  # for a meeting, in a sample


def around_times(domains: Domains, times: Timetable) -> Iterator[Domains]:
    """Any rooms, with first the same times and then only the same days."""
    starts = {(meeting.section, meeting.start, meeting.time.first_minute) for meeting in times.meetings}
    days = {(meeting.section, meeting.day) for meeting in times.meetings}
    yield domains.narrowed(lambda key, start: (key, start.slot, start.first_minute) in starts)
    yield domains.narrowed(lambda key, start: (key, start.slot.day) in days)


def sampled(domains: Domains, primitives: Sequence[Primitive], share: float, rng: random.Random) -> Domains:
    """About this share of each section's starts. One that a rule ties to a time or a section keeps all."""
    kinds = Appointment | Together | Partners | Pairs
    tied = {key for one in primitives if isinstance(one, kinds) for key in sections_in(one) or ()}
    kept: set[tuple[SectionKey, Start]] = set()
    for section in domains.problem.timetabled:
        starts = domains.open_starts(section.key)
        if section.key not in tied:
            count = max(round(share * len(starts)), _LEAST_STARTS * len(section.durations))
            starts = rng.sample(starts, min(count, len(starts)))
        kept.update((section.key, start) for start in starts)
    return domains.narrowed(lambda key, start: (key, start) in kept)


def around_listed_times(domains: Domains, primitives: Sequence[Primitive]) -> Iterator[Domains]:
    """An imported timetable is nearly valid. Only the sections at fault may move, then their neighbours."""
    problem = domains.problem
    meetings: list[Meeting] = []
    for section in problem.timetabled:
        times = [time for time in section.listed_times if time.day in problem.week.days]
        if times and sorted(time.minutes for time in times) == sorted(section.minutes):
            starts = (problem.week.start_at(time.day, minute_of(time.start), time.minutes) for time in times)
            meetings += (
                Meeting.at(start, section=section.key, lecturers=section.lecturers) for start in starts
            )
    listed = Timetable(problem, tuple(meetings))
    if 2 * len(listed.unplaced) >= len(problem.timetabled):
        return
    breaches = (one for rule in problem.active_rules if rule.required for one in rule.violations(listed))
    free = {meeting.section for breach in breaches for meeting in breach.meetings}
    free.update(section.key for section in listed.unplaced)
    kept = {(meeting.section, meeting.time) for meeting in meetings}

    def keeping_all_but(ring: Collection[SectionKey]) -> Domains:
        return domains.narrowed(lambda key, start: key in ring or (key, start) in kept)

    yield from map(keeping_all_but, list(islice(rings_around(free, listed, primitives), 2)) or [set()])


def freeing(domains: Domains, timetable: Timetable, count: int, rng: random.Random) -> Domains:
    """About `count` related sections may move. The others keep their times and rooms."""
    return holding(domains, timetable, _related(timetable, count, rng))


def holding(domains: Domains, timetable: Timetable, free: Collection[SectionKey]) -> Domains:
    """All but the free sections keep their times and rooms."""
    starts = {(meeting.section, meeting.time) for meeting in timetable.meetings}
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
    while len(free) < min(count, len(problem.timetabled)):
        section = reached.pop(rng.randrange(len(reached))) if reached else rng.choice(problem.timetabled)
        for one in problem.timetabled:
            if one.course == section.course and one.key not in free:
                free[one.key] = None
                reached += _sharing_people(one, problem)
    return set(free)


def _sharing_people(section: Section, problem: Problem) -> list[Section]:
    people: list[Attendee] = [problem.lecturer_named[name] for name in section.lecturers + section.pool]
    return [
        one for attendee in [*people, *problem.cohorts_of(section)] for one in problem.sections_of(attendee)
    ]


def rings_around(
    sections: Collection[SectionKey], timetable: Timetable, primitives: Sequence[Primitive]
) -> Iterator[set[SectionKey]]:
    """These sections, then also those that share their people, and so on. Where that leads no further, those
    that share their rooms. Sections that a required rule ties together are always in the same ring.
    """
    problem, ring = timetable.problem, set(sections)
    ties = [
        set(one.sections) if isinstance(one, Together) else {one.section, one.other}
        for one in primitives
        if isinstance(one, Together | Partners | Pairs) and one.weight is None
    ]
    while ring:
        for tied in ties:
            if not tied.isdisjoint(ring):
                ring |= tied
        yield set(ring)
        inside = [problem.section_keyed[key] for key in ring]
        reached = {one.key for section in inside for one in _sharing_people(section, problem)}
        if reached <= ring:
            rooms = {meeting.room for meeting in timetable.meetings_in(inside) if meeting.room}
            reached = {meeting.section for meeting in timetable.meetings if meeting.room in rooms}
        ring = set() if reached <= ring else ring | reached
