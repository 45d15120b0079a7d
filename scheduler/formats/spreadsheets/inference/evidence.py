"""A file's sections, with what their rows say of who attends them, when and where."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from scheduler.fields import SectionKey
from scheduler.formats.spreadsheets.contents import Fields, Reader
from scheduler.formats.spreadsheets.findings import Cell, Topic
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.inference.vocabulary import LAB_KINDS, LAB_WORK, mentions
from scheduler.formats.spreadsheets.rows import Row
from scheduler.formats.spreadsheets.values import read_count, read_year
from scheduler.formats.spreadsheets.words import digest, spelling_key, squeeze
from scheduler.language import all_of, gettext
from scheduler.problem import Problem
from scheduler.rules import Rule
from scheduler.selections import Sections, few
from scheduler.week import Interval, clock, time_at

M = Meaning
STUDIO_MINUTES = 300  # in a meeting so long, people come and go


class Held(NamedTuple):
    """A meeting as the office has it."""

    interval: Interval
    room: str | None
    row: Row


class Entry(NamedTuple):
    """One name under which a class is listed, with the students that it is listed for."""

    key: SectionKey
    title: str
    class_name: str  # as it is written, and empty where the file names no section
    programme: str
    semester: int | None
    year: int | None
    stream: str


@dataclass(eq=False)
class Offering:
    """One section of the term to be. A joint class has several entries."""

    key: SectionKey
    fields: Fields
    entries: list[Entry]
    rows: list[Row]
    enrolled: int | None
    meetings: list[Held] = field(default_factory=list)
    groups: set[str] = field(default_factory=set)  # the innermost that attend
    guessed: set[str] = field(default_factory=set)  # those of them whose name it does not bear
    tags: set[str] = field(default_factory=set)
    fixed: bool = False
    set_elsewhere: bool = False  # by another office
    largest_part: int = 0  # of a joint class: the most students under one of its names

    @property
    def lecturers(self) -> frozenset[str]:
        return frozenset(self.fields.get("lecturers", ()))

    @property
    def intervals(self) -> list[Interval]:
        return [meeting.interval for meeting in self.meetings]

    @property
    def rooms(self) -> set[str]:
        return {meeting.room for meeting in self.meetings if meeting.room}

    @property
    def is_studio(self) -> bool:
        return any(interval.minutes >= STUDIO_MINUTES for interval in self.intervals)

    @property
    def label(self) -> str:
        return f"{self.entries[0].title or self.key.course} {self.key.section}"

    def is_lab_work(self, row: Row) -> bool:
        """Its title or its name says so, or a cell of this row of it."""
        named = mentions(f"{self.label} {self.key.course}", LAB_WORK)
        return named or any(squeeze(cell) in LAB_KINDS for cell in row.filled)

    def overlaps(self, other: "Offering") -> bool:
        return any(mine.overlaps(theirs) for mine in self.intervals for theirs in other.intervals)


@dataclass
class Evidence:
    """What the inferences share, and where they put the rules that they find."""

    term: Problem
    reader: Reader
    offerings: list[Offering]
    rules: list[Rule] = field(default_factory=list)
    parallel: list[list[str]] = field(default_factory=list)  # the classes of each semester

    @property
    def timed(self) -> list[Offering]:
        return [offering for offering in self.offerings if offering.meetings]

    def choose(
        self,
        key: str,
        topic: Topic,
        sentence: str,
        options: Mapping[str, str],
        cells: Iterable[Cell],
        assumed: str | None = None,
    ) -> str:
        """The first option is assumed, unless another is named."""
        return self.reader.findings.infer(
            key, topic, sentence, options, assumed or next(iter(options)), cells
        )

    def holds(
        self,
        key: str,
        topic: Topic,
        sentence: str,
        yes: str,
        no: str,
        cells: Iterable[Cell],
        *,
        likely: bool = True,
    ) -> bool:
        options = {"yes": yes, "no": no}
        return self.choose(key, topic, sentence, options, cells, "yes" if likely else "no") == "yes"


def gather_evidence(term: Problem, reader: Reader) -> Evidence:
    contents = reader.contents
    # A title's programme tells classes apart only where the file has several.
    titled = {row.context.get(M.PROGRAMME) for rows in contents.rows.values() for row in rows}
    offerings = []
    for key, fields in contents.sections.items():
        rows, title = contents.rows[key], contents.courses[key.course].get("name", "")
        entries = [
            Entry(key, title, contents.class_names[key], *_students(row, reader, titled=len(titled) > 1))
            for row in rows
        ]
        # A section's later rows may leave its programme and semester blank.
        named = [entry for entry in entries if _blanks(entry) <= _blanks(entries[0])]
        counts = [row.read(M.SIZE, read_count, lambda *_: None) for row in rows]
        enrolled = max((count for count in counts if count is not None), default=None)
        offerings.append(Offering(key, fields, list(dict.fromkeys(named)), list(rows), enrolled))
    _fill_semesters(offerings)
    return Evidence(term, reader, offerings)


def _fill_semesters(offerings: list[Offering]) -> None:
    """A section with a blank semester has that of its course's other sections."""
    of_course = defaultdict(set)
    for entry in (entry for offering in offerings for entry in offering.entries if entry.semester):
        of_course[entry.programme, entry.key.course].add(entry.semester)
    for offering in offerings:
        for position, entry in enumerate(offering.entries):
            if not entry.semester and len(known := of_course[entry.programme, entry.key.course]) == 1:
                offering.entries[position] = entry._replace(semester=next(iter(known)))


def _blanks(entry: Entry) -> int:
    return sum(not value for value in (entry.programme, entry.semester, entry.year, entry.stream))


def _students(row: Row, reader: Reader, *, titled: bool) -> tuple[str, int | None, int | None, str]:
    programme = reader.programme(row) or (row.context.get(M.PROGRAMME, "") if titled else "")
    year = row.read(M.YEAR, read_year, lambda *_: None)
    return programme, row.semester, year, row[M.STREAM] or row.context.get(M.STREAM, "")


def simultaneous(offerings: Iterable[Offering]) -> Iterator[list[Offering]]:
    """Each largest set of them that is under way at one moment."""
    edges = sorted(
        (interval.day, minute, begins, position, offering)
        for position, (offering, interval) in enumerate((o, i) for o in offerings for i in o.intervals)
        for minute, begins in ((interval.start, True), (interval.end, False))
    )
    present: dict[int, Offering] = {}
    growing = False
    for _, _, begins, position, offering in edges:
        if begins:
            present[position] = offering
        else:
            if growing and len(distinct := list(dict.fromkeys(present.values()))) > 1:
                yield distinct
            del present[position]
        growing = begins


def by_room(offerings: Iterable[Offering]) -> dict[str, list[Offering]]:
    """Each room's sections, as copies that have only their meetings in it."""
    found = defaultdict(list)
    for offering in offerings:
        for room in sorted(offering.rooms):
            here = [meeting for meeting in offering.meetings if meeting.room == room]
            found[room].append(replace(offering, meetings=here))
    return found


def selection_of(offerings: Iterable[Offering]) -> Sections:
    return Sections(sections=tuple(offering.key for offering in offerings))


def key_of(kind: str, offerings: Iterable[Offering]) -> str:
    return f"{kind}-{digest(*sorted(spelling_key(str(offering.key)) for offering in offerings))}"


def names_of(offerings: Sequence[Offering]) -> str:
    bearers = Counter(offering.label for offering in offerings)
    return all_of(
        few([one.label if bearers[one.label] == 1 else f"{one.key.course} {one.label}" for one in offerings])
    )


def hour(minute: int) -> str:
    return clock(time_at(minute))


def when(interval: Interval) -> str:
    return f"{interval.day.label} {interval.hours}"


def cells_of(offerings: Iterable[Offering], *meanings: Meaning) -> Iterator[Cell]:
    """Each section's first row, at the column that has one of these meanings."""
    for offering in offerings:
        row = offering.rows[0]
        said = [row[meaning] for meaning in meanings if meaning is not M.SECTION and row[meaning]]
        yield Cell(row.place(*meanings), " · ".join([offering.label, *said]))


def meeting_cells(meetings: Iterable[tuple[Offering, Held]], *meanings: Meaning) -> Iterator[Cell]:
    for offering, meeting in meetings:
        words = (offering.label, when(meeting.interval), meeting.room)
        place = meeting.row.place(*meanings or (M.TIME, M.START, M.PERIOD))
        yield Cell(place, " · ".join(filter(None, words)))


def meetings_in(offerings: Iterable[Offering]) -> list[tuple[Offering, Held]]:
    return [(offering, meeting) for offering in offerings for meeting in offering.meetings]


def keep_apart() -> str:
    return gettext("No, it is a clash")
