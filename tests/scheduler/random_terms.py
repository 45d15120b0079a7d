"""Seeded random terms that use every kind of rule, and every timetable that a tiny one has."""

import random
from dataclasses import MISSING, replace
from datetime import time
from itertools import combinations, product
from math import prod

from scheduler import Meeting, Problem, Timetable
from scheduler.fields import Holds, parameters_of
from scheduler.primitives import starts_of
from scheduler.records import Availability, Course, Group, Lecturer, Programme, Room, Section
from scheduler.rules import KINDS
from scheduler.selections import Attendees
from scheduler.validation import rule_mistakes
from scheduler.week import Period, Week, Weekday


def some(rng, values, chance):
    return [value for value in values if rng.random() < chance]


def marked(rng, slots, names):
    marks = {slot: rng.choice([*names, None, None, None]) for slot in slots}
    return {name: frozenset(slot for slot in slots if marks[slot] == name) for name in names}


def random_week(rng, days, periods):
    hours = [8 + n + (n >= 2) for n in range(periods)]
    week = Week(
        days=tuple(rng.sample(list(Weekday), days)),
        periods=tuple(Period(time(hour), time(hour + 1)) for hour in hours),
    )
    return replace(week, **marked(rng, week.slots, ["closed", "discouraged"]))


def random_catalog(rng, week, section_count, room_count, patterns):
    def availability():
        return Availability(**marked(rng, week.slots, ["unavailable", "avoided", "preferred"]))

    def lecturer(name):
        least = rng.choice([None, None, 1, 1.5, 2])
        return Lecturer(
            name=name,
            availability=availability(),
            min_load=least,
            max_load=rng.choice([None, least, 2, 2.5]),
            wants_free_day=rng.random() < 0.7,
            daily_limit=rng.choice([None, 1, 1]),
            tags=tuple(some(rng, ["x"], 0.6)),
        )

    def section(number):
        names = rng.sample(["Ani", "Budi", "Citra"], 3) if rng.random() < 0.4 else ["Ani", "Budi", "Citra"]
        team, pool = rng.choice([(1, 0), (1, 0), (2, 0), (0, 0), (0, 2), (1, 2)])
        return Section(
            course=rng.choice(["ALG", "ALG", "BIO"]),
            name=str(number),
            credits=rng.choice([1, 1.5, 2]),
            pattern=rng.choice(patterns),
            lecturers=tuple(names[:team]),
            pool=tuple(names[team : team + pool]),
            groups=tuple(some(rng, ["Year", "A", "B"], 0.4)),
            size=rng.choice([None, 8, 12]),
            needs_room=rng.random() < 0.9,
            room_type=rng.choice([None, "lab"]),
            tags=tuple(some(rng, ["x"], 0.6)),
        )

    def room(number):
        return Room(
            name=f"R{number}",
            type=rng.choice([None, "lab"]),
            seats=rng.choice([None, 7, 10]),
            programme=rng.choice([None, "P", "Q"]),
            unavailable=frozenset(some(rng, week.slots, 0.2)),
        )

    return Problem(
        name="Random",
        week=week,
        programmes=(Programme(name="P"), Programme(name="Q")),
        groups=(
            Group(name="Year", year=1, programme="P", availability=availability()),
            Group(name="A", parent="Year", size=6, availability=availability()),
            Group(name="B", parent="Year", size=5, tags=("x",)),
        ),
        lecturers=tuple(map(lecturer, ["Ani", "Budi", "Citra"])),
        rooms=tuple(map(room, range(room_count))),
        courses=(Course(code="ALG", programme="P", year=1), Course(code="BIO", programme="Q", year=1)),
        sections=tuple(map(section, range(section_count))),
        rules=(),
    )


def random_value(rng, field, problem):
    week = problem.week
    if field.holds is Holds.NESTED:
        return random_selection(rng, field.type, problem)
    if field.holds is Holds.TIMES:
        return frozenset(some(rng, week.slots, 0.4))
    values = {
        Holds.PROGRAMME: ["P", "Q"],
        Holds.GROUP: list(problem.group_named),
        Holds.COURSE: list(problem.course_coded),
        Holds.SECTION: list(problem.section_keyed),
        Holds.LECTURER: list(problem.lecturer_named),
        Holds.ROOM: list(problem.room_named),
        Holds.ROOM_TYPE: ["lab"],
        Holds.TAG: ["x"],
        Holds.DAY: week.days,
        Holds.PERIOD: range(1, len(week.periods) + 1),
        Holds.WHOLE_NUMBER: [n for n in (0, 1, 1, 1, 2) if n >= (field.minimum or 0)],
        Holds.NUMBER: [0.15, 0.5, 1, 2, 3],
        Holds.FLAG: [False, True],
        Holds.CHOICE: list(field.choices),
    }[field.holds]
    if field.many:
        return tuple(some(rng, values, 0.6))
    return None if field.optional and rng.random() < 0.5 else rng.choice(values)


def random_selection(rng, kind, problem):
    fields = {f.name: random_value(rng, f, problem) for f in some(rng, parameters_of(kind), 0.1)}
    if kind is Attendees:
        fields["role"] = rng.choice(["lecturers", "lecturers", "groups"])
    return kind(**fields)


def random_rule(rng, kind, problem, weight):
    """None if the kind makes no sense in this term."""
    own = [field for field in parameters_of(kind) if field.name not in ("weight", "enabled", "note")]
    for _ in range(50):
        fields = {
            f.name: random_value(rng, f, problem) for f in own if f.default is MISSING or rng.random() < 0.9
        }
        if not rule_mistakes(rule := kind(weight=weight, **fields), problem):
            return rule
    return None


def with_random_rules(rng, problem, first_kind, first_weight, others):
    """The first rule is the one under test. Clash rules are common, as solvers lean on them."""
    wanted = [(first_kind, first_weight)]
    wanted += [
        (kind, rng.choice([None, None, 2])) for kind in some(rng, ["no_clashes", "no_room_clashes"], 0.5)
    ]
    wanted += [(kind, rng.choice([None, 1, 2, 5])) for kind in rng.sample(list(KINDS), others)]
    rules = [random_rule(rng, KINDS[kind], problem, weight) for kind, weight in wanted]
    return None if rules[0] is None else replace(problem, rules=tuple(filter(None, rules)))


def placements(problem, section):
    """Every way to place one section."""
    found = []
    rooms = list(problem.room_named) if problem.takes_room(section) else [None]
    for starts in combinations(starts_of(section, problem.week), len(section.pattern)):
        filled = [slot for start in starts for slot in start.slots]
        if sorted(s.length for s in starts) != sorted(section.pattern) or len(set(filled)) < len(filled):
            continue
        for chosen, named in product(section.pool or [None], product(rooms, repeat=len(starts))):
            team = tuple(sorted(filter(None, [*section.lecturers, chosen])))
            found.append(
                [
                    Meeting(
                        section=section.key, day=day, period=period, length=length, lecturers=team, room=room
                    )
                    for (length, (day, period)), room in zip(starts, named, strict=True)
                ]
            )
    return found


def every_timetable(problem, partial=False):
    choices = [placements(problem, section) + [[]] * partial for section in problem.sections]
    for choice in product(*choices):
        yield Timetable(problem, tuple(meeting for meetings in choice for meeting in meetings))


def tiny_term(seed, kind, weight, most_timetables=400):
    rng = random.Random(f"{seed} {kind} {weight}")
    while True:
        week = random_week(rng, *rng.choice([(2, 2), (2, 3), (1, 3), (1, 4), (3, 1), (3, 2), (1, 5)]))
        patterns = [p for p in [(1,), (1,), (2,), (1, 1), (2, 1)] if max(p) <= len(week.periods)]
        room_count = rng.choice([1, 2, 2, 3] if "room" in kind else [0, 0, 0, 1, 2])
        problem = random_catalog(rng, week, rng.choice([2, 3, 3]), room_count, patterns)
        count = prod(len(placements(problem, section)) for section in problem.sections)
        if 8 < count <= most_timetables and (ruled := with_random_rules(rng, problem, kind, weight, 3)):
            return ruled
