"""Sections that are taught together, and overlaps of lecturers and rooms that the office means."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

from scheduler.formats.spreadsheets.findings import Topic
from scheduler.formats.spreadsheets.inference.evidence import (
    Evidence,
    Offering,
    by_room,
    keep_apart,
    key_of,
    meeting_cells,
    meetings_in,
    names_of,
    selection_of,
    simultaneous,
)
from scheduler.formats.spreadsheets.inference.fixed import hold
from scheduler.language import gettext
from scheduler.records import Listing
from scheduler.rules import MayOverlap


def learn_joint_classes(evidence: Evidence, places: Collection[str]) -> None:
    """`places` hold several classes at once, so being in one together shows nothing."""
    absorbed: set[Offering] = set()
    for together in _taught_together(evidence.timed, places):
        whole = len({tuple(meeting[:2] for meeting in offering.meetings) for offering in together}) == 1
        # A section that the term already has is never removed.
        stored = [offering for offering in together if offering.key in evidence.term.section_keyed]
        merges = whole and len(stored) < 2
        sentence = (
            gettext("%(sections)s are taught together, at one time and in one room.")
            if whole
            else gettext("%(sections)s have some of their meetings together.")
        )
        if not evidence.holds(
            key_of("joint", together),
            Topic.SECTIONS,
            sentence % {"sections": names_of(together)},
            gettext("Yes, one class with several names")
            if merges
            else gettext("Yes, keep them where they are"),
            gettext("No, they are separate classes"),
            meeting_cells(meetings_in(together)),
        ):
            continue
        if merges:
            first = stored[0] if stored else together[0]
            absorbed.update(others := [offering for offering in together if offering is not first])
            merge_offerings(first, others)
        else:
            evidence.rules.append(MayOverlap(sections=selection_of(together), lecturers=True, rooms=True))
            hold(evidence, together)
    drop_absorbed(evidence, absorbed)


def drop_absorbed(evidence: Evidence, absorbed: Collection[Offering]) -> None:
    evidence.offerings = [offering for offering in evidence.offerings if offering not in absorbed]
    for offering in absorbed:
        del evidence.reader.contents.sections[offering.key]


def _taught_together(offerings: Sequence[Offering], places: Collection[str]) -> Iterator[list[Offering]]:
    """Those that share a meeting, and its lecturer or its course."""
    sharing = defaultdict(list)
    for offering, (interval, room, _) in meetings_in(offerings):
        for name in offering.lecturers:
            sharing[interval, room, "lecturer", name].append(offering)
        if room and room not in places:
            sharing[interval, room, "course", offering.key.course].append(offering)
    linked: dict[Offering, set[Offering]] = {}
    for together in sharing.values():
        # Studios that share a room and a tutor are still classes of their own.
        if len(together) > 1 and not any(offering.is_studio for offering in together):
            joined = set(together).union(*(linked.get(offering, ()) for offering in together))
            linked |= dict.fromkeys(joined, joined)
    sets = defaultdict(list)
    for offering in offerings:
        if offering in linked:
            sets[id(linked[offering])].append(offering)
    yield from sets.values()


def merge_offerings(first: Offering, others: Sequence[Offering]) -> None:
    together = [first, *others]
    for name in ("lecturers", "groups", "tags"):
        if any(name in offering.fields for offering in together):
            first.fields[name] = tuple(value for one in together for value in one.fields.get(name, ()))
    if sizes := [size for offering in together if (size := offering.fields.get("size")) is not None]:
        first.fields["size"], first.largest_part = sum(sizes), max(sizes)
    if counts := [offering.enrolled for offering in together if offering.enrolled is not None]:
        first.enrolled = sum(counts)
    first.fields["also_listed_as"] = tuple(
        Listing(*other.key, other.entries[0].title if other.key.course != first.key.course else "")
        for other in others
    )
    for other in others:
        first.entries += other.entries
        first.rows += other.rows


def learn_studio_overlaps(evidence: Evidence, places: Collection[str]) -> None:
    """Tutors pass between day-long studios, and other classes meet in their rooms."""
    if not any(offering.is_studio for offering in evidence.timed):
        return
    teaching = defaultdict(list)
    for offering in evidence.timed:
        for name in sorted(offering.lecturers):
            teaching[name].append(offering)
    rooms = [own for room, own in by_room(evidence.timed).items() if room not in places]
    keyed = {offering.key: offering for offering in evidence.timed}
    pairs: dict[tuple[Offering, ...], set[str]] = defaultdict(set)
    for shared, sets in (("lecturers", list(teaching.values())), ("rooms", rooms)):
        for together in (together for own in sets for together in simultaneous(own)):
            for keys in combinations(sorted(offering.key for offering in together), 2):
                if any(keyed[key].is_studio for key in keys):
                    pairs[tuple(keyed[key] for key in keys)].add(shared)
    involved = list(dict.fromkeys(offering for pair in pairs for offering in pair))
    studios = [offering for offering in involved if offering.is_studio]
    if pairs and evidence.holds(
        "studios",
        Topic.SECTIONS,
        gettext("Other classes share lecturers or rooms with the long meetings of %(sections)s.")
        % {"sections": names_of(studios)},
        gettext("Yes, these overlaps are intended"),
        keep_apart(),
        meeting_cells(meetings_in(involved)),
        likely=len(pairs) > 1,
    ):
        evidence.rules += (
            MayOverlap(
                sections=selection_of(pair),
                students=False,
                lecturers="lecturers" in shared,
                rooms="rooms" in shared,
            )
            for pair, shared in pairs.items()
        )
