"""A plan, arranged for its page."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from django.utils.translation import gettext

from apps.catalog.wording import describe_bells, describe_day_bells, describe_starts
from apps.importing.imports import Plan
from scheduler.formats.spreadsheets import Question
from scheduler.formats.spreadsheets.columns import Column
from scheduler.formats.spreadsheets.findings import SKIP, Inference, Topic
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.reading import Reading
from scheduler.formats.spreadsheets.rows import Row
from scheduler.formats.spreadsheets.tables import Table, header_key
from scheduler.formats.spreadsheets.words import excerpt, fold
from scheduler.week import Week

# A form may have a thousand fields, and a page should stay quick.
MOST_QUESTIONS = 200
MOST_INFERENCES = 200
MOST_COLUMNS = 300
MOST_LINES = 500
_HEADER_ROWS_OFFERED = 15


class Option(NamedTuple):
    value: str
    label: str
    selected: bool


class Layout(NamedTuple):
    """The tables that have the same headings."""

    table: Table
    sheets: list[str]
    rows: int
    columns: list[tuple[Column, list[Option], str]]


class Statement(NamedTuple):
    inference: Inference
    options: list[Option]
    effect: str  # the label of the answer in force


class ListedRow(NamedTuple):
    key: str
    place: str
    text: str


def describe_plan(plan: Plan, sought: str = "") -> dict[str, Any]:
    """`sought` narrows the list of the file's rows."""
    findings = plan.findings
    asked, inferences = dict(findings.questions), list(findings.inferences.values())
    if loading := asked.pop("timetable", None):
        inferences.insert(0, _as_inference(loading))
    questions = sorted(asked.values(), key=lambda question: not question.blocks)
    spellings = defaultdict(list)
    for spelling, name in findings.spellings.items():
        spellings[name].append(spelling)
    tallies = [one for one in reversed(plan.tallies) if one.added or one.changed or one.left_alone]
    rows = list(islice(_rows_read(plan.reading, sought), MOST_LINES + 1))
    return {
        "plan": plan,
        "most": MOST_LINES,
        "unanswered": sum(one.blocks for one in questions),
        "questions": [(one, _answers(one)) for one in questions[:MOST_QUESTIONS]],
        "more_questions": max(len(questions) - MOST_QUESTIONS, 0),
        "topics": list(_by_topic(inferences[:MOST_INFERENCES])),
        "more_inferences": max(len(inferences) - MOST_INFERENCES, 0),
        "sought": sought,
        "rows": rows[:MOST_LINES],
        "more_rows": len(rows) > MOST_LINES,
        "layouts": list(_layouts(plan.reading.tables)),
        "sheets": list(_sheets(plan.reading.tables, findings.choices.answers)),
        "tallies": tallies,
        "details": [
            (one, [*one.changed, *one.added][:MOST_LINES]) for one in tallies if one.added or one.changed
        ],
        "spellings": list(spellings.items()),
        "skipped": findings.skipped,
        "week": _week_in_words(plan.week) if plan.week else [],
    }


def _week_in_words(week: Week) -> list[str]:
    days, bells = ", ".join(day.label for day in week.days), describe_bells(week.periods)
    return [days, bells, *map(describe_day_bells, week.day_bells), *map(describe_starts, week.usual_starts)]


def _options(labels: Mapping[str, str], current: str | None, *, assumed: bool) -> list[Option]:
    """What is only assumed is sent back empty, so that it can change when another answer does."""
    return [
        Option("" if assumed and value == current else value, label, value == current)
        for value, label in labels.items()
    ]


def _answers(question: Question) -> list[Option]:
    current = question.answer if question.required else question.value
    return _options(question.options, current, assumed=question.answer is None)


def _as_inference(loading: Question) -> Inference:
    """Programs know it as a question, but the file leaves no doubt."""
    sentence, assumed = gettext("The file has days and times, so it is a timetable."), loading.assumed or ""
    options = {**loading.options, assumed: gettext("Load it as a draft")}
    return Inference(loading.key, Topic.TIME, sentence, (), options, assumed, loading.answer)


def _by_topic(inferences: Sequence[Inference]) -> Iterator[tuple[Topic, list[Statement]]]:
    for topic in Topic:
        if statements := [_statement(inference) for inference in inferences if inference.topic is topic]:
            yield topic, statements


def _statement(inference: Inference) -> Statement:
    options = _options(inference.options, inference.value, assumed=inference.answer is None)
    return Statement(inference, options, inference.options[inference.value])


def _rows_read(reading: Reading, sought: str) -> Iterator[ListedRow]:
    """Those that have each of the words, with those that were left out still in their places."""
    findings, words = reading.findings, fold(sought).split()
    skipped = {row.place for row in findings.skipped} - {cell.place for cell in findings.left_out.values()}
    for table in reading.tables:
        if table.kind is None or findings.choices.answers.get(header_key(table.sheet)) == SKIP:
            continue
        for number in table.body:
            cells = table.sheet.rows[number]
            own = [cell for column in table.columns for cell in cells[column.index : column.index + 1]]
            row = Row(table, number, {}, list(filter(None, own)))
            whole = fold(" ".join([str(number), *row.filled])) if words else ""
            if row.filled and all(word in whole for word in words) and row.place() not in skipped:
                yield ListedRow(row.key, row.place(), row.text)


def _layouts(tables: Sequence[Table]) -> Iterator[Layout]:
    alike = defaultdict(list)
    for table in tables:
        alike[table.shape].append(table)
    meanings, room = (
        {meaning.value: meaning.label for meaning in Meaning if meaning is not Meaning.NAME},
        MOST_COLUMNS,
    )
    for first, *others in sorted(alike.values(), key=lambda same: same[0].kind is None):
        columns = [
            (column, _options(meanings, column.meaning, assumed=not column.chosen), _examples(column))
            for column in first.columns[:room]
        ]
        room -= len(columns)
        sheets = list(dict.fromkeys(one.sheet.name for one in (first, *others) if one.sheet.name))
        if columns:
            yield Layout(first, sheets, sum(len(one.body) for one in (first, *others)), columns)


def _examples(column: Column) -> str:
    return " · ".join(excerpt(cell, 36) for cell in islice(dict.fromkeys(column.samples), 3))


def _sheets(tables: Sequence[Table], answers: Mapping[str, str]) -> Iterator[tuple[str, str, list[Option]]]:
    """For each sheet, the choice of its header row."""
    for table in {table.sheet.name: table for table in tables}.values():
        sheet, key = table.sheet, header_key(table.sheet)
        labels = {"auto": gettext("Find the header")}
        for number, cells in islice(sheet.rows.items(), _HEADER_ROWS_OFFERED):
            words = {"row": number, "cells": excerpt(" · ".join(filter(None, cells)), 40)}
            labels[str(number)] = gettext("The header is row %(row)d: %(cells)s") % words
        labels |= {"0": gettext("There is no header"), SKIP: gettext("Leave this sheet out")}
        yield sheet.name, key, _options(labels, answers.get(key, "auto"), assumed=key not in answers)
