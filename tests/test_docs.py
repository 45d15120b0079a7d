"""The manual's links lead somewhere, and its examples run."""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

import scheduler
from scheduler import Status, read_term, read_timetable, solve, write_csv
from scheduler.fields import parameters_of
from scheduler.formats.timetable_file import write_json
from scheduler.records import Availability, Course, Group, Holiday, Lecturer, Room, Section

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), ROOT / "tests/scheduler/data/README.md"]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def manual(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(name, language):
    return [text for marked, text in BLOCK.findall(manual(name)) if marked == language]


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    return re.findall(r"\]\(([^)\s]+)", re.sub(r"`[^`\n]*`", "", prose(page)))


def resolves(page, link):
    address = urlsplit(link)
    if address.scheme:
        return True
    target = page.parent / unquote(address.path) if address.path else page
    return target.exists() and (not address.fragment or address.fragment in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_relative_link_and_image_resolves(page):
    assert [link for link in links(page) if not resolves(page, link)] == []


def test_the_readme_lists_every_page():
    pages = {f"docs/{page.name}" for page in (ROOT / "docs").glob("*.md")}
    assert pages - set(links(ROOT / "README.md")) == set()


def test_the_example_term_gives_the_timetables_shown():
    term, shown_json = blocks("term-file.md", "json")
    [shown_csv] = blocks("term-file.md", "csv")
    problem = read_term(term.encode())

    result = solve(problem)

    assert (result.status, result.cost) == (Status.OPTIMAL, 2)
    assert write_csv(result.timetable).splitlines() == shown_csv.splitlines()
    assert write_json(result.timetable) == shown_json
    assert read_timetable(problem, shown_json.encode()) == result.timetable


def test_every_field_of_the_term_file_is_described():
    records = (Availability, Course, Group, Holiday, Lecturer, Room, Section)
    fields = {field.name for record in records for field in parameters_of(record)}
    fields |= {*scheduler.Problem.__dataclass_fields__, *scheduler.week.Week.__dataclass_fields__}
    assert fields - set(re.findall(r"`(\w+)`", manual("term-file.md"))) == set()


def test_every_public_name_is_described():
    assert set(scheduler.__all__) - set(re.findall(r"`(\w+)[`(]", manual("architecture.md"))) == set()


def test_the_python_example_runs(capsys):
    [example] = blocks("architecture.md", "python")
    exec(example, {})
    assert capsys.readouterr().out.startswith("course,section,lecturers,day,start,end,room")
