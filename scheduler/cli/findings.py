"""The options that answer a spreadsheet's questions, and how its warnings are printed."""

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from scheduler.cli.files import open_timetable
from scheduler.formats.sources import Source
from scheduler.formats.spreadsheets import Choices, Findings, Inference
from scheduler.timetable import Timetable

_MOST_SHOWN = 50


def add_choice_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--column",
        metavar="LETTER=MEANING",
        type=_column,
        action="append",
        default=[],
        help="say what a column holds, such as D=credits or F=ignored",
    )
    parser.add_argument(
        "--answer",
        metavar="KEY=VALUE",
        type=_pair,
        action="append",
        default=[],
        help="answer a question or correct an inference that was printed about the file, or row-N=skip",
    )


def _pair(text: str) -> tuple[str, str]:
    key, mark, value = text.partition("=")
    if not (key and mark):
        raise argparse.ArgumentTypeError(f"{text!r} needs an equals sign between two words")
    return key, value


def _column(text: str) -> tuple[str, str]:
    from scheduler.formats.spreadsheets.headings import Meaning  # slow to load

    letter, meaning = _pair(text)
    if not (letter.isascii() and letter.isalpha() and len(letter) < 3) or meaning not in list(Meaning):
        raise argparse.ArgumentTypeError(f"give a column's letter and one of: {', '.join(Meaning)}")
    return letter.upper(), meaning


def choices_of(arguments: argparse.Namespace) -> Choices:
    return Choices(answers=dict(arguments.answer), columns=dict(arguments.column))


def add_timetable_argument(parser: argparse.ArgumentParser) -> None:
    words = "a spreadsheet, or a timetable as .json, .sol or .fet"
    parser.add_argument("timetable", metavar="TIMETABLE", type=Path, help=words)


def timetable_of(arguments: argparse.Namespace, source: Source) -> Timetable:
    """Prints what was doubtful in it, even if it cannot be read."""
    findings = Findings(choices_of(arguments))
    try:
        return open_timetable(arguments.timetable, source, findings)
    finally:
        print_findings(arguments.timetable, findings)


def print_findings(name: object, findings: Findings) -> None:
    """Everything but the errors."""
    for lines in (
        _skipped(findings),
        map(str, findings.warnings),
        _spellings(findings),
        _questions(findings),
        _unused_answers(findings),
    ):
        shown = list(lines)
        for line in shown[:_MOST_SHOWN]:
            print(f"jadwal: {name}: warning: {line}", file=sys.stderr)
        if len(shown) > _MOST_SHOWN:
            print(f"jadwal: {name}: warning: and {len(shown) - _MOST_SHOWN} more", file=sys.stderr)
    for inference in findings.inferences.values():
        print(f"jadwal: {name}: inferred: {_inference(inference)}", file=sys.stderr)


def _inference(inference: Inference) -> str:
    others = {value: label for value, label in inference.options.items() if value != inference.value}
    said = f"{inference.sentence} {inference.options[inference.value]}."
    return f"{said} Or use --answer {inference.key}=VALUE, with one of: {_listed(others)}" if others else said


def _listed(options: Mapping[str, str]) -> str:
    return ", ".join(value if value == label else f"{value} ({label})" for value, label in options.items())


def _skipped(findings: Findings) -> Iterator[str]:
    for place, text, reason in findings.skipped:
        yield f"{place}: skipped, {reason}" + (f": {text}" if text else "")


def _spellings(findings: Findings) -> Iterator[str]:
    others = defaultdict(list)
    for spelling, name in findings.spellings.items():
        others[name].append(f'"{spelling}"')
    return (f'read as "{name}": {", ".join(spellings)}' for name, spellings in others.items())


def _questions(findings: Findings) -> Iterator[str]:
    for question in findings.questions.values():
        if question.answer is None:
            assumed = f" Assumed: {question.options[question.assumed]}." if question.assumed else ""
            options = _listed(question.options)
            yield f"{question.text}{assumed} Use --answer {question.key}=VALUE, with one of: {options}"


def _unused_answers(findings: Findings) -> Iterator[str]:
    for key, value in findings.choices.answers.items():
        asked = findings.questions.get(key) or findings.inferences.get(key)
        if not (key.startswith("header") or key in findings.left_out or (asked and asked.answer is not None)):
            yield f"--answer {key}={value} answers none of this file's questions"
