"""The types of the values in records, selections and rules, and a description of each field.

Validation, the term file, forms and the rule reference all read these descriptions, so a field
is declared once.
"""

import dataclasses
import unicodedata
from collections.abc import Callable, Hashable, Iterator, Mapping
from enum import Enum, auto
from functools import cache
from operator import attrgetter
from types import NoneType, UnionType
from typing import Annotated, Any, NamedTuple, Union, cast, get_args, get_origin, get_type_hints

from annotated_types import Ge, Le
from pydantic import AfterValidator, AllowInfNan, ConfigDict, Strict, StringConstraints

from scheduler.language import gettext
from scheduler.week import MOST_PERIODS, Clock, Day, Slots

LONGEST_NAME = 200
LONGEST_TEXT = 2000
HIGHEST_WEIGHT = 1_000_000
HIGHEST_COUNT = 100_000
HIGHEST_AMOUNT = 1000


class Holds(Enum):
    """What a field holds."""

    PROGRAMME = auto()
    GROUP = auto()
    COURSE = auto()
    SECTION = auto()
    LECTURER = auto()
    ROOM = auto()
    ROOM_TYPE = auto()
    TAG = auto()
    DAY = auto()
    PERIOD = auto()
    TIMES = auto()
    CLOCK = auto()
    WHOLE_NUMBER = auto()
    NUMBER = auto()
    FLAG = auto()
    CHOICE = auto()
    TEXT = auto()
    NESTED = auto()

    __hash__ = object.__hash__  # Enum's own is written in Python, and validation calls it for every value


# The values of these fields name other records of the term.
REFERENCES = frozenset(
    {Holds.PROGRAMME, Holds.GROUP, Holds.COURSE, Holds.SECTION, Holds.LECTURER, Holds.ROOM}
)


def one_line(text: str) -> str:
    """Refuse line breaks and control characters, which no name has and few formats survive."""
    if any(unicodedata.category(letter) in ("Cc", "Zl", "Zp") for letter in text):
        raise ValueError(gettext("must be one line of ordinary text"))
    return text


def _storable(text: str) -> str:
    if "\0" in text:
        raise ValueError(gettext("must be ordinary text"))
    return text


Line = Annotated[
    str,
    StringConstraints(strip_whitespace=True, max_length=LONGEST_NAME),
    AfterValidator(one_line),
]
Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=LONGEST_NAME),
    AfterValidator(one_line),
]
Text = Annotated[str, StringConstraints(max_length=LONGEST_TEXT), AfterValidator(_storable)]


class SectionKey(NamedTuple):
    course: Name
    section: Name

    def __str__(self) -> str:
        return f"{self.course} {self.section}"


ProgrammeName = Annotated[Name, Holds.PROGRAMME]
GroupName = Annotated[Name, Holds.GROUP]
CourseCode = Annotated[Name, Holds.COURSE]
SectionName = Annotated[SectionKey, Holds.SECTION]
LecturerName = Annotated[Name, Holds.LECTURER]
RoomName = Annotated[Name, Holds.ROOM]
RoomType = Annotated[Name, Holds.ROOM_TYPE]
Tag = Annotated[Name, Holds.TAG]
TeachingDay = Annotated[Day, Holds.DAY]
Times = Annotated[Slots, Holds.TIMES]
TimeOfDay = Annotated[Clock, Holds.CLOCK]
Bell = Annotated[int, Strict(), Ge(1), Le(MOST_PERIODS), Holds.PERIOD]
Length = Annotated[int, Strict(), Ge(1), Le(MOST_PERIODS)]
PeriodCount = Annotated[int, Strict(), Ge(0), Le(MOST_PERIODS)]
DayCount = Annotated[int, Strict(), Ge(0), Le(7)]
Year = Annotated[int, Strict(), Ge(1), Le(20)]
Count = Annotated[int, Strict(), Ge(0), Le(HIGHEST_COUNT)]
Weight = Annotated[int, Strict(), Ge(1), Le(HIGHEST_WEIGHT)]


def _hundredths(value: float) -> float:
    if round(value, 2) != value:
        raise ValueError(gettext("may have at most two decimals"))
    return value


Amount = Annotated[
    float, Strict(), AllowInfNan(False), Ge(0), Le(HIGHEST_AMOUNT), AfterValidator(_hundredths)
]


@dataclasses.dataclass(frozen=True)
class Parameter:
    """One field. `label`, `help` and the labels of `choices` are untranslated."""

    name: str
    label: str
    help: str
    holds: Holds
    type: Any  # the class of one value: for NESTED, a class with parameters of its own
    many: bool  # a sorted tuple with no repeats
    optional: bool  # may be None
    default: Any  # dataclasses.MISSING when the field must be given
    minimum: float | None
    maximum: float | None
    choices: Mapping[str, str]


def parameter(
    label: str,
    default: Any = dataclasses.MISSING,
    *,
    help: str = "",
    choices: Mapping[str, str] | None = None,
) -> Any:
    """Declare a field with the words that a form shows for it."""
    metadata = {"label": label, "help": help, "choices": choices or {}}
    return dataclasses.field(default=default, metadata=metadata)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Data:
    """Frozen data whose fields `parameters_of` can describe."""

    __pydantic_config__ = ConfigDict(extra="forbid")

    def __post_init__(self) -> None:
        # These tuples are sets. One order makes equal data compare equal and solves repeat.
        for field in parameters_of(type(self)):
            if field.many:
                object.__setattr__(self, field.name, tuple(sorted(set(getattr(self, field.name)))))


class Ordered:
    """Marks a tuple whose order and repeats matter, so that it is kept as it is."""


def parameters_of(kind: type[Data]) -> tuple[Parameter, ...]:
    return _parameters_of(cast(Hashable, kind))


@cache
def _parameters_of(kind: Any) -> tuple[Parameter, ...]:
    hints = get_type_hints(kind, include_extras=True)
    return tuple(_describe(field, hints[field.name]) for field in dataclasses.fields(kind))


def _describe(field: dataclasses.Field[Any], hint: Any) -> Parameter:
    marks: list[Any] = []
    many = optional = False
    while (origin := get_origin(hint)) in (Annotated, tuple, Union, UnionType):
        hint, *rest = get_args(hint)
        marks += rest
        many |= origin is tuple
        optional |= NoneType in rest
    choices = field.metadata.get("choices", {})
    marked = next((mark for mark in marks if isinstance(mark, Holds)), None)
    return Parameter(
        name=field.name,
        label=field.metadata.get("label", ""),
        help=field.metadata.get("help", ""),
        holds=marked or (Holds.CHOICE if choices else _plain(hint)),
        type=hint,
        many=many and Ordered not in marks,
        optional=optional,
        default=field.default,
        minimum=next((mark.ge for mark in marks if isinstance(mark, Ge)), None),  # type: ignore[arg-type]
        maximum=next((mark.le for mark in marks if isinstance(mark, Le)), None),  # type: ignore[arg-type]
        choices=choices,
    )


def _plain(hint: Any) -> Holds:
    if isinstance(hint, type) and issubclass(hint, Data):
        return Holds.NESTED
    return {int: Holds.WHOLE_NUMBER, float: Holds.NUMBER, bool: Holds.FLAG}.get(hint, Holds.TEXT)


def values_of(data: Data, holding: frozenset[Holds]) -> Iterator[tuple[str, Parameter, Any]]:
    """Each single value of these kinds, with its dotted path: ('sections.courses', parameter, 'MA2231')."""
    for path, field, read in _fields_holding(cast(Hashable, type(data)), holding):
        value = read(data)
        if field.many:
            for one in value:
                yield path, field, one
        elif value is not None:
            yield path, field, value


@cache
def _fields_holding(
    kind: Any, holding: frozenset[Holds], prefix: str = ""
) -> list[tuple[str, Parameter, Callable[[Data], Any]]]:
    found = []
    for field in parameters_of(kind):
        path = prefix + field.name
        if field.holds is Holds.NESTED:
            found += _fields_holding(field.type, holding, path + ".")
        elif field.holds in holding:
            found.append((path, field, attrgetter(path)))
    return found
