"""What a section keeps from the last term: its lengths, its students and its shift."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

from scheduler.fields import SectionKey
from scheduler.formats.spreadsheets.findings import Topic
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.inference.class_names import read_class_name
from scheduler.formats.spreadsheets.inference.habits.precedents import NextTerm, commonest, holds
from scheduler.formats.spreadsheets.inference.habits.week import has_last_bells
from scheduler.formats.spreadsheets.inference.shifts import Part
from scheduler.formats.spreadsheets.inference.vocabulary import LAB_WORK, mentions
from scheduler.formats.spreadsheets.words import digest
from scheduler.language import all_of, gettext, minutes, periods
from scheduler.problem import Problem
from scheduler.records import Availability, Section


def _lengths(section: Section) -> tuple[tuple[int, ...], tuple[int, ...], bool]:
    return section.pattern, section.minutes, section.needs_time


def _in_words(section: Section) -> str:
    if not section.needs_time:
        return gettext("no meetings")
    return " + ".join(map(minutes if section.minutes else periods, section.durations))


def keep_lengths(coming: NextTerm) -> None:
    """A course keeps its meetings while it keeps its credits."""
    same_bells, models = has_last_bells(coming), {}
    by_clock = coming.is_first_list or coming.term.in_minutes
    for section in coming.added:
        fitting = [
            last
            for last in coming.precedents(section)
            if last.credits == section.credits
            and (by_clock if last.minutes else same_bells or not last.pattern)
        ]
        if fitting and not coming.has_own_lengths(section):
            usual = commonest(map(_lengths, fitting))
            models[section] = next(last for last in fitting if _lengths(last) == usual)
    told = coming.reader.findings.inferences.get("habit-credit")
    if told and told.value != told.assumed:  # lengths that only followed the old credit follow the new
        models = {
            section: last for section, last in models.items() if not _follows_credits(last, coming.previous)
        }
    unusual = [section for section, last in models.items() if _lengths(last) != _lengths(section)]
    if unusual and not holds(
        coming.reader,
        "lengths",
        Topic.SECTIONS,
        gettext("The meetings of %(courses)s did not follow from the credits.")
        % {"courses": coming.courses(unusual)},
        gettext("Give them the meetings that they had"),
        gettext("No, let the credits decide"),
        coming.cells((section, _in_words(models[section])) for section in unusual),
    ):
        models = {section: last for section, last in models.items() if section not in unusual}
    # A long studio or a lone evening class may have no usual start, and needs the time that it had.
    same_starts = coming.problem.week.usual_starts == coming.previous.week.usual_starts
    coming.edit(
        {
            section.key: {
                "pattern": last.pattern,
                "minutes": last.minutes,
                "needs_time": last.needs_time,
                "listed_times": tuple(
                    time for time in last.listed_times if same_starts and time.day in coming.problem.week.days
                ),
            }
            for section, last in models.items()
        }
    )


def copy_usual_lengths(coming: NextTerm) -> None:
    """A new course meets as most others of its credits did: say twice for 80 minutes, not once for 150."""
    told = coming.reader.findings.inferences.get("habit-credit")
    if not (coming.is_first_list or coming.term.in_minutes) or (told and told.value != told.assumed):
        return

    def kinds(section: Section, term: Problem) -> list[object]:
        """The surest first, since an evening class may have shorter credits."""
        kind = section.credits, mentions(f"{section.course} {term.course_of(section).name}", LAB_WORK)
        return [(kind, read_class_name(section.name)[1:3]), kind]

    had = defaultdict(list)
    for last in coming.previous.timetabled:
        for kind in kinds(last, coming.previous) if last.minutes else ():
            had[kind].append(last.minutes)
    usual = {kind: commonest(own) for kind, own in had.items() if len(own) > 2}
    usual = {kind: most for kind, most in usual.items() if 2 * had[kind].count(most) > len(had[kind])}
    lengths = {}
    for section in coming.added:
        if not (coming.precedents(section) or coming.has_own_lengths(section)):
            most = next((usual[kind] for kind in kinds(section, coming.problem) if kind in usual), None)
            if most and most != section.minutes:
                lengths[section] = most
    if lengths and holds(
        coming.reader,
        "usual-lengths",
        Topic.SECTIONS,
        gettext("%(courses)s: new, and most courses with as many credits had meetings of other lengths.")
        % {"courses": coming.courses(lengths)},
        gettext("Give them the meetings that those had"),
        gettext("No, let the credits decide"),
        coming.cells((section, " + ".join(map(minutes, own))) for section, own in lengths.items()),
    ):
        coming.edit({section.key: {"pattern": (), "minutes": own} for section, own in lengths.items()})


def _follows_credits(section: Section, term: Problem) -> bool:
    (split,) = replace(term, sections=(replace(section, pattern=(), minutes=()),)).sections
    return section.needs_time and _lengths(split) == _lengths(section)


def keep_attendance(coming: NextTerm) -> None:
    """The last timetable's times showed who takes a section, where its name alone leaves a doubt."""
    problem, previous, grouping = (
        coming.problem,
        coming.previous,
        coming.reader.findings.inferences.get("groups"),
    )
    if grouping and grouping.value == "no" and grouping.answer:
        return
    attending = {}
    for section in coming.added:
        last = coming.same_section(section)
        if not last or Meaning.GROUPS in coming.reader.contents.first_rows[section.key].cells:
            continue
        now = set(section.groups)
        # A class that is new this term takes what its name suggests.
        kept = {name for name in last.groups if name in problem.group_named or not now}
        if len(last.keys) > len(section.keys):  # the others of a joint class now meet apart
            kept &= now
        kept |= now.difference(previous.group_named)
        if kept != now and (not now or not now.isdisjoint(last.groups)):
            attending[section] = tuple(sorted(kept))
    if attending and holds(
        coming.reader,
        "attendance",
        Topic.STUDENTS,
        gettext("The last timetable tells who attends %(sections)s.") % {"sections": coming.names(attending)},
        gettext("The same groups as then"),
        gettext("No, go by the file alone"),
        coming.cells((section, all_of(groups)) for section, groups in attending.items()),
    ):
        wanted = {name for groups in attending.values() for name in groups}.difference(problem.group_named)
        lacking = {group.name: group for name in sorted(wanted) for group in previous.lineage[name]}
        groups = (
            replace(group, programme=None, availability=Availability())
            for name, group in lacking.items()
            if name not in problem.group_named
        )
        coming.problem = replace(problem, groups=(*problem.groups, *groups))
        coming.edit({section.key: {"groups": groups} for section, groups in attending.items()})


def keep_tags(coming: NextTerm) -> None:
    """Rules and usual starts choose by tag. A shift goes with its class, and other tags with the course."""
    shifts = {starts.tag for starts in coming.previous.week.usual_starts if starts.tag}
    of_class = _shifts_of_classes(coming.previous, shifts)
    tags: dict[Section, set[str]] = {}
    for section in coming.added:
        if last := coming.same_section(section):
            tags[section] = set(last.tags)
        else:
            course = [set(last.tags) for last in coming.same_course(section)]
            shift = next((of_class[name] for name in _class_names(section) if name in of_class), None)
            tags[section] = set.intersection(*course) if course else set()
            tags[section] = tags[section] if shift is None else tags[section] - shifts | shift
        if coming.is_given(section, "listed_times") or shifts.intersection(section.tags):
            tags[section] -= shifts
    for shift_tag in sorted(shifts):
        members = [section for section, own in tags.items() if shift_tag in own]
        if members and not holds(
            coming.reader,
            f"shift-{digest(shift_tag)}",
            Topic.TIME,
            gettext("%(sections)s belong to the %(shift)s shift, as their classes did.")
            % {"sections": coming.names(members), "shift": shift_tag},
            gettext("Yes, keep them in it"),
            gettext("No, give them the usual hours"),
            coming.cells((section, shift_tag) for section in members),
        ):
            tags |= {section: tags[section] - {shift_tag} for section in members}
    edits: dict[SectionKey, dict[str, Any]] = {}
    for section, own in tags.items():
        edits[section.key] = {"tags": (*section.tags, *own)}
        left_shift = any(
            shifts.intersection(last.tags) != shifts & own for last in coming.precedents(section)
        )
        if left_shift and not coming.is_given(section, "listed_times"):
            edits[section.key]["listed_times"] = ()
    coming.edit(edits)
    _keep_record_tags(coming)


def _class_names(section: Section) -> Iterator[object]:
    """The surest first. A class moves up a semester, and keeps its letter and its shift."""
    if section.groups:
        yield section.groups
        yield tuple(sorted({read_class_name(name)[1:3] for name in section.groups}))
    yield read_class_name(section.name)[1:3]


def _shifts_of_classes(previous: Problem, shifts: Collection[str]) -> dict[object, set[str]]:
    """Those that most of a class's sections were in."""
    sections_of = defaultdict(list)
    for section in previous.timetabled:
        for name in _class_names(section):
            sections_of[name].append(section)
    found = {}
    for name, own in sections_of.items():
        counts = Counter(tag for section in own for tag in section.tags if tag in shifts)
        if Part.EVENING.tag in counts:
            counts[Part.EVENING.tag] += counts.pop(Part.AFTER_WORK.tag, 0)
        if len(own) > 1:
            found[name] = {tag for tag, count in counts.items() if 3 * count > 2 * len(own)}
    return found


def _keep_record_tags(coming: NextTerm) -> None:
    def tagged(records: str) -> tuple[Any, ...]:
        known = {record.label for record in getattr(coming.term, records)}
        last = {record.label: record.tags for record in getattr(coming.previous, records)}
        return tuple(
            record
            if record.tags or record.label in known
            else replace(record, tags=last.get(record.label, ()))
            for record in getattr(coming.problem, records)
        )

    coming.problem = replace(
        coming.problem, courses=tagged("courses"), groups=tagged("groups"), lecturers=tagged("lecturers")
    )
