"""The PDF's fonts, and the letters that they lack."""

import unicodedata
from functools import cache
from importlib.resources import files
from typing import Any

from django.utils.translation import gettext as _

from apps.planning.grids.names import course_titles
from scheduler.timetable import Timetable

PACKAGES = ("fontpkg_noto_sans", "fontpkg_noto_sans_arabic")
# Spaces, joiners, direction marks and variation selectors are drawn without a glyph.
INVISIBLE = ("Zs", "Cf", "Cc")
VARIATION_SELECTORS = range(0xFE00, 0xFE10)


def fonts_for(text: str) -> dict[str, Any]:
    """The arguments of `typst.Fonts`. The machine's own fonts serve only for letters that ours lack."""
    return _choice(system=bool(_lacking(text, system=False)))


def font_warnings(timetable: Timetable) -> list[str]:
    problem = timetable.problem
    names = {problem.name}
    for meeting in timetable.meetings:
        section = timetable.section_of(meeting)
        names |= {*map(str, section.keys), *course_titles(section, problem).values()}
        names |= {meeting.room or "", *meeting.lecturers}
        names |= {
            group.name for cohort in problem.cohorts_of(section) for group in problem.lineage[cohort.name]
        }
    sentence = _(
        "The PDF shows a box for %(letters)s in “%(name)s”, because no font on the server has it. "
        "Install one that does, and restart Jadwal."
    )
    return [
        sentence % {"name": name, "letters": ", ".join(f"{one} (U+{ord(one):04X})" for one in letters)}
        for name in sorted(names)
        if _lacking(name, system=False) and (letters := _lacking(name, system=True))
    ]


def _lacking(text: str, *, system: bool) -> list[str]:
    return [
        letter
        for letter in dict.fromkeys(text)
        if not letter.isascii()
        and unicodedata.category(letter) not in INVISIBLE
        and ord(letter) not in VARIATION_SELECTORS
        and ord(letter) not in _code_points(system)
    ]


def _choice(*, system: bool) -> dict[str, Any]:
    folders = [str(files(package)) for package in PACKAGES]
    return {"include_system_fonts": system, "include_embedded_fonts": False, "font_paths": folders}


@cache
def _code_points(system: bool) -> frozenset[int]:
    from fontTools.ttLib import TTFont, TTLibError
    from typst import Fonts

    found: set[int] = set()
    for path, index in {
        (font.path, font.index) for font in Fonts(**_choice(system=system)).fonts() if font.path
    }:
        try:
            with TTFont(path, fontNumber=index, lazy=True) as font:
                # Naming the glyphs would take most of the time, and only their numbers matter.
                font.setGlyphOrder([str(glyph) for glyph in range(font["maxp"].numGlyphs)])
                found.update(font.getBestCmap() or ())
        except (OSError, KeyError, TTLibError):
            continue  # a damaged font of the machine's offers no letters
    return frozenset(found)
