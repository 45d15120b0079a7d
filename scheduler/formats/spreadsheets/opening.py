"""From a file's bytes to its sheets. The content decides the format, and the name must not deny it."""

import json
import re
import subprocess
import sys
from pathlib import Path, PurePath

from scheduler.errors import InputError
from scheduler.formats.spreadsheets import sheets
from scheduler.formats.spreadsheets.delimited import decode_table, read_delimited
from scheduler.formats.spreadsheets.findings import Findings
from scheduler.formats.spreadsheets.sheets import Sheet
from scheduler.formats.spreadsheets.web_page import read_web_page
from scheduler.formats.spreadsheets.words import tidy
from scheduler.formats.text import require_small
from scheduler.language import gettext

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")
MOST_MEMORY = 512 * 1024 * 1024
MOST_SECONDS = 60

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OTHER_FORMATS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"{\\rtf", b"\x1f\x8b", b"Rar!", b"7z\xbc")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


def open_sheets(content: bytes, name: str, findings: Findings) -> list[Sheet]:
    """The visible sheets that hold something. Raises InputError for a file that cannot be used at all."""
    require_small(content)
    suffix = PurePath(name).suffix.lower()
    if content.startswith(_OTHER_FORMATS):
        raise _refusal("foreign")
    if is_workbook(content):
        found = _open_workbook(content, findings)
        if suffix in (".csv", ".tsv", ".txt"):
            cause = gettext(
                "the name ends in %(suffix)s, but this is a workbook. Rename it to end in %(true)s"
            )
            true = ".xls" if content.startswith(_COMPOUND) else ".ods" if b"opendoc" in content else ".xlsx"
            raise InputError.at("", cause % {"suffix": suffix, "true": true})
    else:
        found = _open_text(content, suffix, findings)
    if not any(sheet.rows for sheet in found):
        hidden = gettext("the workbook is empty, apart from its hidden sheets")
        raise InputError.at("", hidden if findings.skipped else gettext("the file is empty"))
    return [sheet for sheet in found if sheet.rows]


def _open_text(content: bytes, suffix: str, findings: Findings) -> list[Sheet]:
    # Many academic systems export a web page or tabbed text under the name .xls, which Excel opens.
    if suffix in (".xlsx", ".xlsm", ".ods") and content.strip():
        cause = gettext(
            "the name ends in %(suffix)s, but this is not a workbook. If it is text, rename it to end in .csv"
        )
        raise InputError.at("", cause % {"suffix": suffix})
    text = decode_table(content, findings)
    if not re.match(r"\s*<[a-zA-Z!?]", text):
        return [read_delimited(text)]
    if "<Workbook" in text[:2000] or not re.search("<table", text, re.IGNORECASE):
        raise _refusal("foreign")
    return [read_web_page(text)]


def _open_workbook(content: bytes, findings: Findings) -> list[Sheet]:
    if content.startswith(_COMPOUND) and "EncryptedPackage".encode("utf-16-le") in content:
        raise _refusal("encrypted")
    limits = {
        "rows": sheets.MOST_ROWS,
        "columns": sheets.MOST_COLUMNS,
        "cells": sheets.MOST_CELLS,
        "sheets": sheets.MOST_SHEETS,
        "unpacked": sheets.LARGEST_UNPACKED,
        "memory": MOST_MEMORY,
    }
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbook_process.py")), json.dumps(limits)]
    try:
        process = subprocess.run(command, input=content, capture_output=True, timeout=MOST_SECONDS)
    except subprocess.TimeoutExpired:
        raise _refusal("slow") from None
    if process.returncode:
        raise _refusal("memory" if b"memory allocation" in process.stderr else "damaged")
    answer = json.loads(process.stdout)
    if "refused" in answer:
        raise _refusal(answer["refused"])
    found = []
    for one in answer["sheets"]:
        rows = ((number, [tidy(cell) for cell in row]) for number, row in one.get("rows", ()))
        sheet = Sheet(tidy(one["name"]), {number: row for number, row in rows if any(row)})
        if one.get("hidden"):
            findings.skip(sheet.place(), "", gettext("the sheet is hidden"))
        else:
            sheet.fill(one["merges"])
            found.append(sheet)
    return found


def _refusal(reason: str) -> InputError:
    if reason in ("long", "wide"):
        return sheets.too_long() if reason == "long" else sheets.too_wide()
    causes = {
        "foreign": gettext("this is not a spreadsheet that Jadwal reads. Save it as .xlsx, .ods or CSV"),
        "encrypted": gettext("the workbook is encrypted. Save a copy without its password"),
        "damaged": gettext("the file is damaged, cut short or not a workbook. Save or download it again"),
        "memory": gettext("the workbook is damaged, or spreads too far. Copy the table to a new workbook"),
        "slow": gettext("the workbook takes too long to open. Copy the table to a new workbook"),
        "sheets": gettext("the workbook has more than %(count)d sheets") % {"count": sheets.MOST_SHEETS},
        "unpacked": gettext("the workbook unpacks to more than %(size)d MB. Copy the table to a new workbook")
        % {"size": sheets.LARGEST_UNPACKED >> 20},
    }
    return InputError.at("", causes[reason])
