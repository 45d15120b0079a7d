"""Runs the inferences that suit a file, in the order in which they depend on each other."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from scheduler.fields import SectionKey
from scheduler.formats.spreadsheets.bells import Bells
from scheduler.formats.spreadsheets.contents import Reader
from scheduler.formats.spreadsheets.inference import electives, fixed, joint, lengths, rooms, starts
from scheduler.formats.spreadsheets.inference.evidence import Evidence, Offering, gather_evidence, meetings_in
from scheduler.formats.spreadsheets.inference.habits.joint import keep_joint_classes
from scheduler.formats.spreadsheets.inference.hours import (
    Hours,
    Span,
    crossing_tag,
    in_week_order,
    learn_crossings,
    learn_hours,
    painted_rows,
    prayers_tag,
)
from scheduler.formats.spreadsheets.inference.rulebook import Adaptations
from scheduler.formats.spreadsheets.inference.shifts import WEEKEND, Part, Shift, is_evening, learn_shifts
from scheduler.formats.spreadsheets.inference.students import learn_classes
from scheduler.formats.spreadsheets.placing import keeps_bells, place_in_periods, wants_timetable
from scheduler.problem import Problem
from scheduler.records import Attendee, Availability
from scheduler.rules import AllowedDays, AvoidHours, Rule, WithinHours
from scheduler.selections import Sections
from scheduler.timetable import Meeting
from scheduler.week import Interval, Period, UsualStarts, Week, Weekday, minute_of, time_at

_SHORTEST_ROW = 30  # minutes


@dataclass
class Learnt:
    """What is not a field of one of the file's records. Those are filled in where they are."""

    week: Week
    credit_minutes: int | None
    longest_meeting: int
    is_timetable: bool = False  # and not a teaching list, which has few times or none
    by_clock: bool = False  # the department's way of working was learnt from it
    meetings: list[Meeting] = field(default_factory=list)  # without their lecturers
    rules: list[Rule] = field(default_factory=list)
    adaptations: Adaptations = field(default_factory=Adaptations)


def learn(term: Problem, reader: Reader, previous: Problem | None = None) -> Learnt:
    evidence = gather_evidence(term, reader)
    learnt = Learnt(term.week, term.credit_minutes, term.longest_meeting, rules=evidence.rules)
    contents = reader.contents
    timed = [
        offering
        for offering in (evidence.offerings if wants_timetable(reader) else ())
        if offering.key in contents.sittings and offering.key not in contents.half_timed
    ]
    learnt.is_timetable = bool(timed) and 3 * len(timed) >= len(evidence.offerings)
    days = {sitting.day for offering in timed for sitting in contents.sittings[offering.key]}
    if not days.issubset(term.week.days):
        learnt.week = replace(term.week, days=in_week_order({*days, *term.week.days}, term.week.days[0]))
    keeping = keeps_bells(term, reader, [offering.key for offering in timed])
    in_periods = place_in_periods(
        learnt.week, reader, [offering.key for offering in timed], all_that_fit=keeping
    )
    learnt.meetings = [meeting for own in in_periods.values() for meeting in own]
    lengths.take_meetings(evidence, [o for o in timed if o.key not in in_periods and _by_clock(o, reader)])
    learnt.by_clock = learnt.is_timetable and not keeping and bool(evidence.timed)
    if learnt.by_clock:
        _learn_timetable(evidence, learnt)
    else:
        _learn_list(evidence, learnt, previous)
    lengths.count_credits(evidence, learnt.credit_minutes or lengths.USUAL_CREDIT)
    learnt.meetings += (
        Meeting(section=offering.key, day=day, starts_at=time_at(start), minutes=end - start, room=room)
        for offering, ((day, start, end), room, _) in meetings_in(evidence.offerings)
    )
    return learnt


def _by_clock(offering: Offering, reader: Reader) -> bool:
    return not any(sitting.hours.numbered for sitting in reader.contents.sittings[offering.key])


def _learn_list(evidence: Evidence, learnt: Learnt, previous: Problem | None) -> None:
    """Also for a timetable on the term's own bells, which says nothing new about the week."""
    term = evidence.term
    if previous and not learnt.is_timetable:
        keep_joint_classes(evidence, previous)
    settled = any(section.pattern for section in term.sections)
    learn_classes(evidence, likely=not settled and not learnt.is_timetable)
    if not learnt.is_timetable:
        electives.learn_full_lists(evidence)
        fixed.hold_given_times(evidence)


def _learn_timetable(evidence: Evidence, learnt: Learnt) -> None:
    term = evidence.term
    lengths.learn_untimed(evidence)
    credit_minutes = lengths.learn_credit_minutes(evidence)
    # Credits that the term has so far turned into periods must go on meaning that.
    if not _has_other_periods(evidence):
        told = evidence.reader.findings.inferences["credit-minutes"].answer
        learnt.credit_minutes = credit_minutes if told or not _others(evidence) else term.credit_minutes
    if not term.sections:
        learnt.longest_meeting = lengths.longest_meeting(evidence)
    lengths.count_credits(evidence, credit_minutes)
    places = rooms.learn_places(evidence)
    joint.learn_joint_classes(evidence, places)
    joint.learn_studio_overlaps(evidence, places)
    fixed.learn_fixed_classes(evidence)
    classes = learn_classes(evidence, likely=True)
    electives.learn_overlaps(evidence, {offering for one in classes if one.is_track for offering in one.own})
    electives.learn_lectures_and_labs(evidence)
    shifts = learn_shifts(evidence)
    learnt.week, lunch = _learn_week(evidence, shifts)
    learnt.adaptations = Adaptations(
        places, starts.learn_twice_a_day(evidence), learn_crossings(evidence, learnt.week), lunch, shifts
    )
    rooms.learn_roomless(evidence)
    rooms.learn_seats(evidence, places, rooms.learn_room_types(evidence, places))
    learnt.adaptations.crowded = rooms.learn_crowding(evidence)
    _write_tags(evidence)


def _others(evidence: Evidence) -> list[SectionKey]:
    """The term's sections that the file does not list."""
    return [key for key in evidence.term.section_keyed if key not in evidence.reader.contents.first_rows]


def _has_other_periods(evidence: Evidence) -> bool:
    timed = {offering.key for offering in evidence.timed}
    return any(section.pattern and section.key not in timed for section in evidence.term.timetabled)


def _write_tags(evidence: Evidence) -> None:
    ours = {
        *(part.tag for part in Part),
        prayers_tag(),
        crossing_tag(),
        starts.twice_tag(),
        rooms.crowded_tag(),
    }
    for offering in evidence.timed:
        stored = evidence.term.section_keyed.get(offering.key)
        kept = offering.fields.get("tags", set(stored.tags) - ours if stored else ())
        offering.fields["tags"] = (*kept, *offering.tags)


def _learn_week(evidence: Evidence, shifts: Sequence[Shift]) -> tuple[Week, Span | None]:
    """With its lunch."""
    term = evidence.term
    apart = {
        o for shift in shifts if shift.part not in (Part.MORNING, Part.AFTERNOON) for o in shift.offerings
    }
    ordinary = [offering for offering in evidence.timed if not (offering.fixed or offering in apart)]
    meetings = meetings_in(ordinary or evidence.timed)
    # A day class's one meeting at night does not open the evenings, unless the office says so.
    if evidence.reader.findings.choices.answers.get(f"shift-{Part.EVENING}") != "no":
        daytime = [pair for pair in meetings if not is_evening(pair[1].interval)]
        meetings = daytime if 2 * len(daytime) >= len(meetings) else meetings
    nightly = meetings_in(o for shift in shifts if shift.part is Part.EVENING for o in shift.offerings)
    after_work = meetings_in(o for shift in shifts if shift.part is Part.AFTER_WORK for o in shift.offerings)
    nightly += (pair for pair in after_work if pair[1].interval.day not in WEEKEND)
    hours = learn_hours(evidence, meetings, nightly)
    every = [interval for offering in evidence.timed for interval in offering.intervals]
    kept = term.week.days if term.sections or _is_painted(term) else ()
    days = in_week_order({*kept, *hours.days, *(interval.day for interval in every)}, term.week.days[0])
    days = term.week.days if set(days) == set(term.week.days) else days
    repeating = set(starts.learn_repeats(evidence, days))
    shared = starts.learn_sharing(evidence, meetings)
    own_days = starts.learn_own_days(evidence, [pair for pair in meetings if pair[0] not in repeating])
    usual = list(starts.usual_starts(meetings, hours, shared=shared, own_days=own_days, repeating=repeating))
    for shift in shifts:
        own = _hours_of(shift, hours)
        lists = starts.usual_starts(
            meetings_in(shift.offerings),
            own,
            shared=shared,
            own_days=WEEKEND if shift.part is Part.AFTER_WORK else (),
            repeating=repeating,
            tag=shift.part.tag,
        )
        moments = sorted({interval.start for interval in shift.intervals})[:288]
        usual += [*lists, UsualStarts(times=tuple(map(time_at, moments)), days=own.days, tag=shift.part.tag)]
        evidence.rules += _keeping(shift, own)
    evidence.rules += _keeping_out(shifts, evidence.timed, hours)
    if _others(evidence):
        usual = list(dict.fromkeys([*term.week.usual_starts, *usual]))
    longer = hours.span.end > max(interval.end for interval in every)
    covered = [*every, Interval(days[0], *hours.span)] if longer else every
    periods = _rows(evidence, covered, keep=bool(hours.bells))
    week = replace(term.week, days=days, periods=periods, usual_starts=tuple(usual))
    return week, hours.lunch


def _hours_of(shift: Shift, ordinary: Hours) -> Hours:
    used = in_week_order((interval.day for interval in shift.intervals), ordinary.days[0])
    shown = shift.part is Part.WEEKEND or len(shift.intervals) >= 10
    days = used if shown else in_week_order({*used, *ordinary.days}, ordinary.days[0])
    return Hours(days, Span(shift.first, shift.last), prayers=ordinary.prayers)


def _keeping(shift: Shift, hours: Hours) -> Iterator[Rule]:
    sections = Sections(tags=(shift.part.tag,))
    if shift.part is Part.WEEKEND:
        yield AllowedDays(sections=sections, days=hours.days)
    elif shift.part is Part.AFTER_WORK:
        first = min(interval.start for interval in shift.intervals if interval.day not in WEEKEND)
        last = max(interval.end for interval in shift.intervals if interval.day in WEEKEND)
        weekdays = tuple(day for day in hours.days if day not in WEEKEND)
        yield AvoidHours(sections=sections, days=weekdays, start=time_at(0), end=time_at(first))
        if last < shift.last:
            weekend = tuple(day for day in hours.days if day in WEEKEND)
            yield AvoidHours(sections=sections, days=weekend, start=time_at(last), end=time_at(shift.last))
    else:
        yield WithinHours(sections=sections, earliest=time_at(shift.first), latest=time_at(shift.last))


def _keeping_out(shifts: Sequence[Shift], offerings: Collection[Offering], hours: Hours) -> Iterator[Rule]:
    """The week now reaches into the evening or the weekend, which a class that is added later must not."""
    for shift in shifts:
        tags = tuple(
            one.part.tag for one in shifts if one.part in (shift.part, Part.WEEKEND, Part.AFTER_WORK)
        )
        others = [i for offering in offerings if offering.tags.isdisjoint(tags) for i in offering.intervals]
        if shift.part is Part.EVENING and others:
            last = max(hours.span.end, *(interval.end for interval in others))
            if last < shift.last:
                yield WithinHours(sections=Sections(without_tags=tags), latest=time_at(last))
        elif shift.part is Part.WEEKEND and others:
            days: set[Weekday] = {*hours.days, *(interval.day for interval in others)}
            if not days.issuperset(interval.day for interval in shift.intervals):
                yield AllowedDays(sections=Sections(without_tags=tags), days=tuple(days))


def _is_painted(term: Problem) -> bool:
    """Whether anything depends on its periods staying as they are."""
    week = term.week
    attendees: list[Attendee] = [*term.lecturers, *term.groups]
    marked = any(attendee.availability != Availability() for attendee in attendees)
    return bool(marked or week.closed or week.discouraged or week.day_bells) or any(
        room.unavailable for room in term.rooms
    )


def _rows(evidence: Evidence, intervals: Sequence[Interval], *, keep: bool) -> tuple[Period, ...]:
    """The term's own where they matter, with one more at either end if these times need it."""
    term = evidence.term
    periods, bells = term.week.periods, Bells(term.week.periods)
    fitting = all(start in bells.starts and end in bells.ends for _, start, end in intervals)
    if fitting or term.week.day_bells or _has_other_periods(evidence):
        return periods
    if not (keep or term.in_minutes or _is_painted(term)):
        return painted_rows(intervals)
    first, last = min(interval.start for interval in intervals), max(interval.end for interval in intervals)
    early = minute_of(periods[0].start) - first >= _SHORTEST_ROW
    late = last - minute_of(periods[-1].end) >= _SHORTEST_ROW
    return (
        *([Period(time_at(first), periods[0].start)] if early else ()),
        *periods,
        *([Period(periods[-1].end, time_at(last))] if late else ()),
    )
