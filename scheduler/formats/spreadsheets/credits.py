"""Each section's credits. Where the rows disagree or are silent, it is asked."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from scheduler.fields import SectionKey
from scheduler.formats.spreadsheets.assignments import Assignment
from scheduler.formats.spreadsheets.columns import WHEN
from scheduler.formats.spreadsheets.contents import Reader
from scheduler.formats.spreadsheets.findings import Findings
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.inference.vocabulary import LAB_WORK, mentions
from scheduler.formats.spreadsheets.rows import Row
from scheduler.formats.spreadsheets.values import read_amount, read_credits
from scheduler.formats.spreadsheets.words import digest, fold, is_blank, spelling_key
from scheduler.language import gettext, ngettext, number

M = Meaning
FROM_PERIODS = "periods"  # stands for the credits until the section's meetings are known
_AS_BEFORE = "last"


def settle_credits(sections: Mapping[SectionKey, Sequence[Assignment]], reader: Reader) -> None:
    findings, contents = reader.findings, reader.contents
    of_course, silent = defaultdict(set), []
    for key, rows in sections.items():
        faults = len(findings.errors)
        said = [amount for one in rows if (amount := _credits(one.row, findings)) is not None]
        if len(said) > 1 and _are_shares(rows, findings):
            said = [round(sum(said), 2)]
        if said:
            contents.sections[key]["credits"] = amount = _agreed(key, said, findings)
            of_course[key.course].add(amount)
        elif len(findings.errors) == faults and not (reader.term and key in reader.term.section_keyed):
            silent.append(key)
    missing = []
    for key in silent:
        if len(of_course[key.course]) == 1:
            (contents.sections[key]["credits"],) = of_course[key.course]
            cause = gettext("is blank, so %(section)s has the credits of the course's other sections")
            findings.warn(sections[key][0].row.place(M.CREDITS, M.CREDIT_PART), cause % {"section": key})
        else:
            missing.append(key)
    if missing:
        _ask_for(missing, reader)


def _credits(row: Row, findings: Findings) -> float | None:
    if total := row.read(M.CREDITS, read_credits, findings.error):
        if not total.doubtful:
            return total.amount
        text = gettext("The credits in %(place)s are “%(cell)s”. What does that mean, there and elsewhere?")
        options = {
            number(total.amount): gettext("Parts that add up to %(sum)s") % {"sum": number(total.amount)}
        }
        options |= {str(amount): str(amount) for amount in range(1, 7) if amount != total.amount}
        words = {"place": row.place(), "cell": row[M.CREDITS]}
        key = f"credits-{digest(row[M.CREDITS])}"
        return float(findings.ask(key, text % words, options, number(total.amount)) or 0)
    try:
        parts = [read_amount(cell) for cell in row.cells.get(M.CREDIT_PART, ()) if not is_blank(cell)]
        return read_amount(f"{sum(parts):.2f}") if parts else None
    except ValueError as error:
        findings.error(row.place(M.CREDIT_PART), str(error))
        return None


def _are_shares(rows: Sequence[Assignment], findings: Findings) -> bool:
    """The national register gives each lecturer of a team a row, with their share as "SKS Ajar"."""
    table = rows[0].row.table
    if not re.search(r"sks (meng)?ajar", fold(table.heading(table.first(M.CREDITS)))):
        return False
    if len({tuple(one.lecturers) for one in rows}) < len(rows):
        return False
    text = gettext("Whose credits are in %(place)s?") % {"place": table.place(None, M.CREDITS)}
    options = {"shares": gettext("Each lecturer's share, to be added up"), "whole": gettext("The section's")}
    return findings.ask(f"shares-{table.shape}", text, options, "shares") == "shares"


def _agreed(key: SectionKey, said: list[float], findings: Findings) -> float:
    """A four-credit class can be two rows that each say 4."""
    if len(set(said)) == 1:
        return said[0]
    options = {number(amount): number(amount) for amount in sorted(set(said))}
    if (total := round(sum(said), 2)) <= 1000:
        options.setdefault(number(total), gettext("%(sum)s, the sum of its rows") % {"sum": number(total)})
    text = gettext("The rows of %(section)s give different credits. How many does it have?") % {
        "section": key
    }
    question = f"credits-{digest(*map(spelling_key, key))}"
    return float(findings.ask(question, text, options, number(max(said)), required=True) or 0)


def _last_credits(missing: list[SectionKey], reader: Reader) -> dict[SectionKey, float]:
    """An office whose timetable has no credits has none in its next list. Empty for another department's."""
    previous, contents = reader.previous, reader.contents
    if not previous or not previous.timetabled:
        return {}

    def likenesses(key: SectionKey, title: str) -> list[object]:
        course = spelling_key(key.course)
        return [
            (course, spelling_key(key.section)),
            course,
            mentions(f"{key.course} {title}", LAB_WORK),
            None,
        ]

    had: dict[object, Counter[float]] = defaultdict(Counter)
    for section in previous.sections:
        for key in section.keys:
            for likeness in likenesses(key, previous.course_of(section).name):
                had[likeness][section.credits] += 1
    known = sum(spelling_key(key.course) in had for key in missing)
    staff = {name for key in missing for name in contents.sections[key].get("lecturers", ())}
    if 4 * known < len(missing) and 4 * len(staff.intersection(previous.lecturer_named)) <= len(staff):
        return {}
    titles = {key: contents.courses.get(key.course, {}).get("name", "") for key in missing}
    nearest = {key: next(one for one in likenesses(key, titles[key]) if one in had) for key in missing}
    return {key: had[likeness].most_common(1)[0][0] for key, likeness in nearest.items()}


def _ask_for(missing: list[SectionKey], reader: Reader) -> None:
    contents = reader.contents
    text = ngettext(
        "The file gives no credits for %(section)s. How many does it have?",
        "The file gives no credits for %(count)d sections, such as %(section)s. How many does each have?",
        len(missing),
    )
    options = {str(amount): str(amount) for amount in range(1, 7)}
    if any(key in contents.sittings or contents.sections[key].get("pattern") for key in missing):
        options[FROM_PERIODS] = gettext("As many as the length of its meetings gives")
    if last := _last_credits(missing, reader):
        options[_AS_BEFORE] = gettext("As many as it had last term, or as most such courses had")
    options["skip"] = gettext("Leave out what has no credits")
    # A timetable needs none: its meetings say how long they are.
    timetabled = all(contents.first_rows[key].table.has(*WHEN) for key in missing)
    timed = timetabled and 3 * sum(key in contents.sittings for key in missing) >= len(missing)
    assumed = FROM_PERIODS if timed and reader.findings.choices.answers.get("timetable") != "no" else None
    assumed = assumed or (_AS_BEFORE if last else None)
    words = {"count": len(missing), "section": missing[0]}
    answer = reader.findings.ask("credits", text % words, options, assumed)
    for key in missing if answer else ():
        if answer == "skip":
            contents.first_rows[key].skip(reader.findings, gettext("it has no credits"))
            del contents.sections[key]
            contents.sittings.pop(key, None)
        elif answer == _AS_BEFORE:
            contents.sections[key]["credits"] = last[key]
        else:
            contents.sections[key]["credits"] = answer if answer == FROM_PERIODS else float(answer or 0)
