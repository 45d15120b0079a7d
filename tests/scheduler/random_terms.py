"""Seeded random terms that use every kind of rule, and every timetable that a tiny one has."""

import random
from dataclasses import MISSING, replace
from datetime import time
from itertools import combinations, pairwise, product
from math import prod

from scheduler import Meeting, Problem, Timetable
from scheduler.fields import Holds, parameters_of
from scheduler.records import Availability, Course, Group, Lecturer, ListedTime, Programme, Room, Section
from scheduler.rules import KINDS, MayOverlap
from scheduler.selections import Attendees, Sections
from scheduler.validation import rule_mistakes
from scheduler.week import DayBells, Period, UsualStarts, Week, Weekday, time_at

# A permission is tested along with the rules that it excuses from.
JUDGING_KINDS = [name for name, kind in KINDS.items() if kind.weighable]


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


def by_the_clock(rng, problem, starts=3):
    """Most sections meet in minutes, on and off the bells. Some may overlap. A day may have its own bells."""
    week = problem.week
    opening, closing = week.interval(week.slots[0]).start - 30, week.periods[-1].end.hour * 60

    def times(count):
        return tuple(map(time_at, sorted(rng.sample(range(opening, closing, 10), count))))

    shorter = tuple(Period(p.start.replace(minute=20), p.end) for p in week.periods)
    week = replace(
        week,
        day_bells=tuple(some(rng, [DayBells(days=week.days[-1:], periods=shorter)], 0.4)),
        usual_starts=(
            UsualStarts(times=times(starts)),
            *some(rng, [UsualStarts(times=times(starts), minutes=70, days=week.days[:1])], 0.3),
            *some(rng, [UsualStarts(times=times(starts - 1), tag="x")], 0.3),
        ),
    )
    lengths = {1: rng.choice([20, 40]), 2: 70, 3: 130}

    def section(old):
        if rng.random() < 0.2:
            return replace(old, needs_time=rng.random() < 0.8)
        minutes = tuple(lengths[length] for length in old.pattern)
        listed = some(rng, [ListedTime(rng.choice(week.days), times(1)[0], minutes[0])], 0.2)
        return replace(old, pattern=(), minutes=minutes, listed_times=tuple(listed))

    problem = replace(problem, week=week, sections=tuple(map(section, problem.sections)))
    excuses = (random_rule(rng, MayOverlap, problem, None) for _ in some(rng, range(2), 0.3))
    keys = [section.key for section in problem.sections]
    pairs = (replace(rule, sections=Sections(sections=tuple(rng.sample(keys, 2)))) for rule in excuses)
    return replace(problem, rules=tuple(pairs))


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
        Holds.CLOCK: [time(8), time(8, 25), time(9), time(9, 40), time(10), time(11, 10)],
        Holds.NUMBER: [0.15, 0.5, 1, 2, 3],
        Holds.FLAG: [False, True],
        Holds.CHOICE: list(field.choices),
    }[field.holds]
    if field.name == "minutes" and field.maximum < 24 * 60:
        values = [20, 40, 70, 95]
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
        if not rule_mistakes(rule := kind(weight=weight if kind.weighable else None, **fields), problem):
            return rule
    return None


def with_random_rules(rng, problem, first_kind, first_weight, others):
    """The first rule is the one under test. Clash rules are common, as solvers lean on them."""
    wanted = [(first_kind, first_weight)]
    wanted += [
        (kind, rng.choice([None, None, 2])) for kind in some(rng, ["no_clashes", "no_room_clashes"], 0.5)
    ]
    wanted += [(kind, rng.choice([None, 1, 2, 5])) for kind in rng.sample(JUDGING_KINDS, others)]
    rules = [random_rule(rng, KINDS[kind], problem, weight) for kind, weight in wanted]
    return None if rules[0] is None else replace(problem, rules=(*filter(None, rules), *problem.rules))


def placements(problem, section):
    """Every way to place one section."""
    found = []
    rooms = list(problem.room_named) if problem.takes_room(section) else [None]
    for starts in combinations(problem.starts_of(section), len(section.durations)):
        intervals = sorted(map(problem.week.interval, starts))
        overlap = any(one.overlaps(other) for one, other in pairwise(intervals))
        if overlap or sorted(start.duration for start in starts) != sorted(section.durations):
            continue
        for chosen, named in product(section.pool or [None], product(rooms, repeat=len(starts))):
            team = tuple(sorted(filter(None, [*section.lecturers, chosen])))
            found.append(
                [
                    Meeting.at(start, section=section.key, lecturers=team, room=room)
                    for start, room in zip(starts, named, strict=True)
                ]
            )
    return found


def every_timetable(problem, partial=False):
    choices = [placements(problem, section) + [[]] * partial for section in problem.timetabled]
    for choice in product(*choices):
        yield Timetable(problem, tuple(meeting for meetings in choice for meeting in meetings))


def tiny_term(seed, kind, weight, most_timetables=400, in_minutes=False):
    rng = random.Random(f"{seed} {kind} {weight}")
    while True:
        week = random_week(rng, *rng.choice([(2, 2), (2, 3), (1, 3), (1, 4), (3, 1), (3, 2), (1, 5)]))
        patterns = [p for p in [(1,), (1,), (2,), (1, 1), (2, 1)] if max(p) <= len(week.periods)]
        room_count = rng.choice([1, 2, 2, 3] if "room" in kind else [0, 0, 0, 1, 2])
        problem = random_catalog(rng, week, rng.choice([2, 3, 3]), room_count, patterns)
        if in_minutes:
            problem = by_the_clock(rng, problem)
        count = prod(len(placements(problem, section)) for section in problem.sections)
        if 8 < count <= most_timetables and (ruled := with_random_rules(rng, problem, kind, weight, 3)):
            return ruled
