"""Gives each person, room, group and programme one name, however the file spells it."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from scheduler.formats.spreadsheets.findings import Findings
from scheduler.formats.spreadsheets.people import Person, is_initials, parse_person
from scheduler.formats.spreadsheets.words import digest, fold, one_slip, spelling_key, tidy
from scheduler.language import gettext

DIFFERENT = "different"
MOST_CANDIDATES = 4
_MOST_COMPARED = 30  # keeps a list of thousands of similar names from taking quadratic time
_ROOM_WORD = re.compile(r"^(ruang(an)?|r|rg|room|rm|sala|salon|aula)(?= |\d) ?")


class Spellings:
    """Names that differ only in case, spacing and punctuation are one. The term's own names are kept."""

    _lists_spellings = True

    def __init__(self, findings: Findings, known: Iterable[str] = ()) -> None:
        self.findings = findings
        self.names: dict[str, str] = {}  # each spelling that has been met, and the name that is kept
        self._keyed: dict[str, str] = {}
        self._numerals: dict[str, list[str]] = defaultdict(list)  # the term's, without their leading zeros
        for name in known:
            self.add(name)
            if name.isdecimal():
                self._numerals[name.lstrip("0")].append(name)

    def __contains__(self, spelling: object) -> bool:
        return spelling in self.names

    def add(self, name: str) -> str:
        self.names.setdefault(tidy(name), name)
        self.names[name] = name
        self._keyed.setdefault(self.key(name), name)
        return name

    def key(self, spelling: str) -> str:
        return spelling_key(spelling)

    def find(self, spelling: str) -> str | None:
        return self.names.get(spelling) or self._keyed.get(self.key(spelling))

    def name_of(self, spelling: str) -> str:
        if spelling not in self.names:
            name = self.find(spelling) or self._doubtful_match(spelling)
            if name is None:
                return self.add(spelling)
            self.names[spelling] = name
            if self._lists_spellings:
                self.findings.spellings[spelling] = name
            self._keyed.setdefault(self.key(spelling), name)
        return self.names[spelling]

    def but_for_zeros(self, spelling: str) -> str | None:
        """A spreadsheet program drops the zeros of 001 when it opens or saves a text file."""
        if len(alike := self._numerals.get(spelling.lstrip("0"), [])) != 1:
            return None
        text = gettext(
            "The file has “%(spelling)s” where the term has “%(name)s”. "
            "Are names that differ only in their leading zeros the same?"
        ) % {"spelling": spelling, "name": alike[0]}
        options = {"same": gettext("Yes, the same"), DIFFERENT: gettext("No, add them as new")}
        return (
            alike[0] if self.findings.ask("zeros", text, options, "same", required=True) == "same" else None
        )

    def _doubtful_match(self, spelling: str) -> str | None:
        return self.but_for_zeros(spelling)

    def _ask(
        self, topic: str, spelling: str, text: str, names: list[str], assumed: str, no: str
    ) -> str | None:
        options = {digest(self.key(name)): name for name in names[:MOST_CANDIDATES]}
        assumption = next((key for key, name in options.items() if name == assumed), DIFFERENT)
        key = f"{topic}-{digest(self.key(spelling))}"
        answer = self.findings.ask(key, text % {"name": spelling}, {**options, DIFFERENT: no}, assumption)
        return options.get(answer or "")


class Courses(Spellings):
    _lists_spellings = False


class Rooms(Spellings):
    def __init__(self, findings: Findings, known: Iterable[str] = ()) -> None:
        self._bare: dict[str, list[str]] = defaultdict(list)
        super().__init__(findings, known)

    def add(self, name: str) -> str:
        self._bare[self._bare_key(name)].append(name)
        return super().add(name)

    @staticmethod
    def _bare_key(name: str) -> str:
        words = _ROOM_WORD.sub("", fold(name)).replace("laboratorium", "lab")
        return re.sub(r"(?<!\d)0+(?=\d)", "", words).replace(" ", "")

    def _doubtful_match(self, spelling: str) -> str | None:
        if alike := self._bare.get(self._bare_key(spelling)):
            text = gettext("Is “%(name)s” another spelling of one of these rooms?")
            return self._ask("room", spelling, text, alike, "", gettext("No, a different room"))
        return None


class People(Spellings):
    """Anything short of the same letters is asked, and is assumed only when titles alone differ."""

    def __init__(self, findings: Findings, known: Iterable[str] = ()) -> None:
        self.codes: dict[str, str] = {}  # a lecturer's code or initials, and whose they are
        self.numbers: dict[str, dict[str, str]] = {}  # each spelling's staff numbers, by their kind
        self.shared: set[str] = set()  # the keys of names that several people bear
        self.may_match: Callable[[str, str], bool] = lambda spelling, name: True
        self._near: dict[str, list[str]] = defaultdict(list)
        super().__init__(findings, known)

    def add(self, name: str) -> str:
        for trace in _traces(parse_person(name)):
            self._near[trace].append(name)
        return super().add(name)

    def find(self, spelling: str) -> str | None:
        coded = self.codes.get(spelling_key(spelling))
        return self.names.get(spelling) or (self.name_of(coded) if coded else super().find(spelling))

    def add_code(self, code: str, spelling: str) -> None:
        if spelling_key(spelling) not in (spelling_key(code), *self.codes):
            first = self.codes.setdefault(spelling_key(code), spelling)
            if parse_person(first).words != parse_person(spelling).words:
                self.codes[spelling_key(code)] = ""  # two people share it, so it names neither

    def meet_fullest_first(self, spellings: Iterable[str]) -> None:
        """So that the name that is kept is the one with all its titles, and in mixed case."""

        def fullness(spelling: str) -> tuple[int, bool, int]:
            return -len(self.key(spelling)), spelling.isupper() or spelling.islower(), -len(spelling)

        for spelling in sorted(dict.fromkeys(spellings), key=fullness):
            self.name_of(spelling)

    def likely(self, spelling: str) -> str | None:
        """The one person whom this spelling names, if only titles and degrees differ."""
        person = parse_person(spelling)
        namesakes = self._near.get("=" + "".join(person.words), [])[:_MOST_COMPARED]
        if len(namesakes) != 1 or not self.may_match(spelling, namesakes[0]):
            return None
        mine, theirs = (self.numbers.get(self.key(one), {}) for one in (spelling, namesakes[0]))
        if any(theirs.get(kind, number) != number for kind, number in mine.items()):
            return None
        other = parse_person(namesakes[0])
        nested = _among(person.degrees, other.degrees) or _among(other.degrees, person.degrees)
        man_and_woman = {"drs", "dra"} <= person.titles | other.titles
        accents_agree = spelling.isascii() or namesakes[0].isascii() or person != other
        distinctive = len(person.words) > 1 or person.degrees & other.degrees
        return namesakes[0] if nested and distinctive and accents_agree and not man_and_woman else None

    def _doubtful_match(self, spelling: str) -> str | None:
        if name := self.but_for_zeros(spelling):
            return name
        person = parse_person(spelling)
        traces = ["^" + spelling.casefold()] if is_initials(spelling) else []
        traces += (trace for trace in _traces(person) if trace[0] != "^")
        near = (name for trace in traces for name in islice(self._near.get(trace, ()), _MOST_COMPARED))
        alike = [
            name
            for name in dict.fromkeys(near)
            if _resemble(person, parse_person(name)) and self.may_match(spelling, name)
        ]
        if not alike:
            return None
        text = gettext("Is “%(name)s” another spelling of one of these lecturers?")
        assumed = self.likely(spelling) or ""
        return self._ask("person", spelling, text, alike, assumed, gettext("No, a different person"))


def _among(degrees: frozenset[str], others: frozenset[str]) -> bool:
    """A cell may cut its last degree off after the first letter."""
    return all(len(degree) == 1 and any(o[:1] == degree for o in others) for degree in degrees - others)


def _traces(person: Person) -> Iterator[str]:
    """Keys that two spellings of one name are likely to share."""
    words = person.words
    letters = "".join(words)
    yield "=" + letters
    if not letters or any(map(str.isdecimal, letters)):
        return
    if len(words) > 1:
        yield "^" + "".join(word[0] for word in words)
        yield "~" + " ".join(sorted(words))
        yield f"<{words[0]} {words[1][0]}"
        yield f">{words[0][0]} {words[-1]}"
    if len(letters) >= 7:
        # One slip of the hand leaves the beginning or the end as it was.
        third = len(letters) // 3
        for length in {third, (len(letters) - 1) // 3}:
            yield "[" + letters[: length + 1]
            yield "]" + letters[-length - 1 :]


def _resemble(one: Person, other: Person) -> bool:
    letters, others = "".join(one.words), "".join(other.words)
    if letters == others or sorted(one.words) == sorted(other.words):
        return True
    if len(one.words) == 1 and letters == "".join(word[0] for word in other.words):
        return True
    short, long = sorted((one.words, other.words), key=lambda words: len("".join(words)))
    if [len(word) for word in short] == [len(word) for word in long] and min(map(len, short)) == 1:
        return False  # "Dosen A" and "Dosen B"
    return one_slip(letters, others) or (len(short) > 1 and _abbreviates(short, long))


def _abbreviates(short: tuple[str, ...], long: tuple[str, ...]) -> bool:
    """Each word of the short name is a word of the long one, or how it begins, in the same order."""
    rest = iter(long)
    return all(
        any(full == word or (len(word) < 5 and full.startswith(word)) for full in rest) for word in short
    )
