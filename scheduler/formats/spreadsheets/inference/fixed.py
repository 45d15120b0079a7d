"""Classes whose times are set elsewhere, and which must stay put."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from scheduler.formats.spreadsheets.findings import Topic
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.inference.class_names import read_class_name
from scheduler.formats.spreadsheets.inference.evidence import (
    Evidence,
    Offering,
    key_of,
    meeting_cells,
    meetings_in,
    names_of,
    selection_of,
)
from scheduler.formats.spreadsheets.inference.vocabulary import GENERAL, mentions
from scheduler.language import gettext
from scheduler.rules import AllowedRooms, HeldAt
from scheduler.selections import Rooms
from scheduler.week import time_at


def hold(evidence: Evidence, offerings: Iterable[Offering]) -> None:
    for offering in offerings:
        if offering.fixed:
            continue
        offering.fixed = True
        evidence.rules += (
            HeldAt(section=offering.key, day=day, time=time_at(start), minutes=end - start)
            for day, start, end in offering.intervals
        )
        if offering.rooms:
            rooms = Rooms(rooms=tuple(offering.rooms))
            evidence.rules.append(AllowedRooms(sections=selection_of([offering]), rooms=rooms))


def learn_fixed_classes(evidence: Evidence) -> None:
    for together in _common_choices(evidence.timed):
        sentence = gettext("%(sections)s meet at one time and gather students from elsewhere too.")
        _offer(evidence, key_of("fixed", together), sentence, together, likely=True)
    free = [offering for offering in evidence.timed if not offering.fixed]
    lent = [
        offering
        for offering in free
        if not offering.lecturers and mentions(offering.rows[0][Meaning.LECTURERS], GENERAL)
    ]
    _offer(evidence, "fixed-lent", gettext("Another unit teaches %(sections)s."), lent, likely=True)
    general = [
        offering for offering in free if mentions(offering.key.course, GENERAL) and offering not in lent
    ]
    sentence = gettext("%(sections)s: the whole university takes such courses, and may set their times.")
    _offer(evidence, "fixed-general", sentence, general, likely=False)


def hold_given_times(evidence: Evidence) -> None:
    """In a list that is mostly without times, the few that are given are settled."""
    sentence = gettext("The file gives times only to %(sections)s.")
    _offer(evidence, "fixed-given", sentence, evidence.timed, likely=True)


def _offer(evidence: Evidence, key: str, sentence: str, offerings: list[Offering], *, likely: bool) -> None:
    if offerings and evidence.holds(
        key,
        Topic.SECTIONS,
        sentence % {"sections": names_of(offerings)},
        gettext("Keep their times and rooms"),
        gettext("They may be moved"),
        meeting_cells(meetings_in(offerings)),
        likely=likely,
    ):
        hold(evidence, offerings)
        for offering in offerings:
            offering.set_elsewhere = True


def _common_choices(offerings: list[Offering]) -> list[list[Offering]]:
    """A course's sections that bear no class's name and meet at once, some with no lecturer of ours."""
    names = {(entry.key.course, entry.class_name) for offering in offerings for entry in offering.entries}
    courses_under = Counter(name for _, name in names)
    together = defaultdict(list)
    for offering in offerings:
        name = offering.entries[0].class_name
        if courses_under[name] == 1 and (parsed := read_class_name(name)).words and not parsed.letter:
            together[offering.key.course, tuple(offering.intervals)].append(offering)
    return [
        own
        for own in together.values()
        if len(own) > 1 and any(not one.lecturers or mentions(one.key.course, GENERAL) for one in own)
    ]
