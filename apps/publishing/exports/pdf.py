"""PDF: one landscape page for each grid. Text goes to Typst as data, never as markup."""

import unicodedata
from typing import Any

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.planning.grids.layout import Card, Grid
from apps.publishing.exports.boards import COLOURS, Box, Job, board_of, name_timeless
from apps.publishing.exports.typesetting import typeset
from scheduler.records import Section


def write_pdf(job: Job) -> bytes:
    grids = [(grid, job.timeless_in(grid.view)) for grid in job.grids()]
    named = {section.key for _grid, timeless in grids for section in timeless}
    document = {
        "title": job.title,
        "imprint": _isolated_parts(job.imprint),
        "term": _isolated(job.release.term_name),
        "language": (get_language() or "en").split("-")[0],
        "headings": [_("Day"), _("Time"), _("Class"), _("Course"), _("Details")],
        "pages": [_page(grid) | {"note": _note(timeless)} for grid, timeless in grids],
        "note": _note([section for section in job.timeless if section.key not in named]),
    }
    return typeset("board.typ", document, job.release.published_at)


def _note(timeless: list[Section]) -> str:
    return name_timeless(timeless, _isolated)


def _page(grid: Grid) -> dict[str, Any]:
    board = board_of(grid)
    return {
        "title": _isolated(grid.view.title),
        "across": board.time_runs_across,
        "clock": grid.axis.by_clock,
        "shares": board.shares,
        "columns": board.width,
        "rows": board.height,
        "boxes": [_box(box) for box in board.boxes],
        "list": [_words(card) for card in grid.cards],
    }


def _box(box: Box) -> dict[str, Any]:
    place = {"x": box.x, "y": box.y, "width": box.width, "height": box.height, "role": box.role}
    if box.card is None:
        return place | {"text": box.text, "ruled": box.on_a_bell}
    fill, edge = COLOURS[box.card.colour.number]
    return place | _words(box.card) | {"fill": fill, "edge": edge}


def _words(card: Card) -> dict[str, str]:
    team = ", ".join(map(_isolated, card.meeting.lecturers))
    details = [team, _isolated(card.meeting.room or ""), _isolated(card.audience)]
    return {
        "day": card.meeting.day.label,
        "hours": card.hours,
        "section": _isolated(card.label),
        "course": _isolated(card.course_name),
        "details": "\N{NO-BREAK SPACE}· ".join(filter(None, details)),
    }


def _isolated_parts(line: str) -> str:
    return " · ".join(map(_isolated, line.split(" · ")))


def _isolated(name: str) -> str:
    """Keeps a right-to-left name from drawing the words and numbers beside it into its own order."""
    if any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in name):
        return f"\N{FIRST STRONG ISOLATE}{name}\N{POP DIRECTIONAL ISOLATE}"
    return name
