import argparse
import errno
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from scheduler import load_example, rules, write_csv, write_term
from scheduler.cli import add_commands
from scheduler.records import Group
from tests.scheduler import building
from tests.scheduler.formats.fet.building import activity, among, constraint, fet_file
from tests.scheduler.formats.test_itc import INSTANCE

DATA = Path(__file__).parent / "data"


@pytest.fixture
def jadwal(capsys):
    def run(*words):
        parser = argparse.ArgumentParser()
        add_commands(parser.add_subparsers())
        arguments = parser.parse_args([str(word) for word in words])
        code = arguments.run(arguments)
        output, errors = capsys.readouterr()
        return code, json.loads(output) if output and "--json" in words else output, errors

    return run


@pytest.mark.parametrize(
    ("name", "cost"),
    [
        ("itb", 266710),
        ("gorontalo", 146),
        ("itera", 5),
        ("itera-weighted", 100),
        ("syiah-kuala", 0),
        ("its", 356),
    ],
)
def test_each_example_is_solved_to_its_known_best(jadwal, tmp_path, name, cost):
    code, result, _ = jadwal("solve", name, "--output", tmp_path / "out.csv", "--json")
    assert (code, result["status"], result["cost"], result["bound"], result["unplaced"]) == (
        0,
        "optimal",
        cost,
        cost,
        0,
    )

    code, result, _ = jadwal("check", name, tmp_path / "out.csv", "--json")
    assert (code, result["status"], result["cost"], result["broken"]) == (0, "feasible", cost, [])


def test_each_goal_reports_its_deviation(jadwal):
    _, result, _ = jadwal("solve", "itera", "--json")
    assert [rule["deviation"] for rule in result["rules"] if rule["weight"]] == [0, 0, 0, 5, 0]


def test_an_impossible_term_exits_3_with_a_partial_timetable(jadwal, tmp_path):
    code, result, _ = jadwal("solve", "itera-strict", "--output", tmp_path / "out.json", "--json")
    assert (code, result["status"], result["unplaced"], result["bound"]) == (3, "impossible", 1, None)
    assert all(words in " ".join(result["explanation"]) for words in ["Semester 6", "15 classes", "14"])
    assert len(json.loads((tmp_path / "out.json").read_text())["meetings"]) == 28

    code, result, _ = jadwal("check", "itera-strict", tmp_path / "out.json", "--json")
    assert (code, result["status"], result["unplaced"]) == (3, "invalid", 1)


@pytest.mark.parametrize(("name", "cost"), [("itb", "266,710"), ("itera", "5"), ("itera-weighted", "100")])
def test_the_published_timetables_get_their_published_costs(jadwal, name, cost):
    code, output, _ = jadwal("check", name, DATA / f"{name}-published.csv")
    assert (code, output.splitlines()[-1]) == (0, f"Complete, and every required rule is kept: cost {cost}.")


def test_a_broken_rule_is_named(jadwal):
    code, output, _ = jadwal("check", "itera-strict", DATA / "itera-published.csv")
    assert code == 3
    assert "has 2 classes, and the limit is 1" in output


def test_without_an_output_file_the_timetable_is_printed(jadwal):
    code, output, _ = jadwal("solve", "itera")
    assert (code, output.splitlines()[0], output.splitlines()[-1]) == (
        0,
        "Monday",
        "Proved best possible: cost 5.",
    )
    assert output.count("  IT") == 29


def test_a_faulty_term_file_exits_2_and_names_the_place(jadwal, tmp_path):
    path = tmp_path / "term.json"
    path.write_text(write_term(load_example("itera")).replace('"pool": ["D07"]', '"pool": ["D007"]', 1))
    assert jadwal("solve", path) == (
        2,
        "",
        f'jadwal: {path}: section "IT11 A", pool: the term has no lecturer "D007". Did you mean "D07"?\n',
    )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["solve", "nowhere"], "nowhere: is neither a file nor an example"),
        (["solve", "."], ".: cannot be read"),
        (["solve", "itera", "--output", "out.pdf"], "out.pdf: the output file must end in"),
        (["solve", "itera", "--output", "no/such/out.csv"], "out.csv: cannot be written"),
        (["check", "itera", "nothing.csv"], "nothing.csv: cannot be read"),
    ],
)
def test_bad_paths_exit_2(jadwal, words, cause):
    code, output, errors = jadwal(*words)
    assert (code, output) == (2, "")
    assert cause in errors


def test_a_full_disk_leaves_an_earlier_timetable_as_it_was(jadwal, tmp_path, monkeypatch):
    def no_room(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (output := tmp_path / "out.csv").write_text("earlier")
    monkeypatch.setattr(os, "fsync", no_room)
    code, _, errors = jadwal("solve", "itera", "--output", output)
    assert (code, "No space left on device" in errors) == (2, True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out.csv": "earlier"}


def test_the_term_file_is_never_overwritten_by_its_timetable(jadwal, tmp_path):
    path = tmp_path / "term.json"
    path.write_text(text := write_term(load_example("itera")))
    assert jadwal("solve", path, "--output", path)[0] == 2
    assert path.read_text() == text


@pytest.mark.parametrize(
    ("source", "content", "output"),
    [("in.ctt", INSTANCE.encode(), "out.sol"), ("in.FET", fet_file([activity(1)]), "out.fet")],
    ids=["itc", "fet"],
)
def test_another_programs_timetable_is_written_and_checked(jadwal, tmp_path, source, content, output):
    (tmp_path / source).write_bytes(content)
    code, solved, _ = jadwal("solve", tmp_path / source, "--output", tmp_path / output, "--json")
    assert (code, solved["valid"], solved["not_carried_over"]) == (0, True, {})
    code, checked, _ = jadwal("check", tmp_path / source, tmp_path / output, "--json")
    assert (code, checked["valid"], checked["cost"]) == (0, True, solved["cost"])


@pytest.mark.parametrize(("suffix", "needed"), [(".sol", ".ctt"), (".fet", ".fet")])
def test_another_programs_timetable_needs_its_own_source(jadwal, tmp_path, suffix, needed):
    path = tmp_path / f"out{suffix}"
    cause = f"a {suffix} timetable goes only with a {needed} source. Use .csv or .json"
    assert jadwal("solve", "itb", "--output", path) == (2, "", f"jadwal: {path}: {cause}\n")


def test_a_result_is_not_valid_for_a_file_with_constraints_left_out(jadwal, tmp_path):
    source, locked, kind = tmp_path / "in.fet", tmp_path / "out.fet", "ActivitiesSameRoomIfConsecutive"
    source.write_bytes(fet_file([activity(1), activity(2)], constraint(kind, **among(1, 2))))
    for words in (["solve", source, "--output", locked], ["check", source, locked]):
        code, result, _ = jadwal(*words, "--json")
        assert (code, result["valid"], result["not_carried_over"]) == (3, False, {f"Constraint{kind}": 1})
        code, text, _ = jadwal(*words)
        assert (code, text.splitlines()[:3]) == (
            3,
            [
                "1 constraint of the file was not carried over, so a timetable may break it:",
                f"  Constraint{kind}: 1",
                "What follows holds only for the rest, and not for the original file.",
            ],
        )


def test_a_letter_that_the_terminal_lacks_is_escaped(jadwal, tmp_path, monkeypatch):
    term = tmp_path / "term.json"
    term.write_text(write_term(load_example("itera")).replace("F108", "Sala João"), encoding="utf-8")
    terminal = io.TextIOWrapper(io.BytesIO(), encoding="ascii", write_through=True)

    with monkeypatch.context() as patch:
        patch.setattr("sys.stdout", terminal)
        code, _, _ = jadwal("solve", term)

    assert code == 0
    assert rb"Sala Jo\xe3o" in terminal.buffer.getvalue()


def write_tight_term(folder, *places):
    """Ani has two periods for two classes, and BIO A can only be first."""
    first = rules.StartsAt(section=building.key("BIO A"), day=building.MON, period=1)
    sections = (building.section(label, by="Ani") for label in ("ALG A", "BIO A"))
    problem = building.term(*sections, week=building.week(1, 2), rules=[rules.NoClashes(), first])
    (folder / "term.json").write_text(write_term(problem))
    (folder / "old.csv").write_text(write_csv(building.timetable(problem, *places)))
    return folder / "term.json", folder / "old.csv"


def test_repair_moves_the_fewest_meetings(jadwal, tmp_path):
    term, old = write_tight_term(tmp_path, ("ALG A", building.MON, 1), ("BIO A", building.MON, 1))
    code, output, _ = jadwal("repair", term, old, "--output", tmp_path / "new.csv")
    assert (code, output.splitlines()) == (
        0,
        [
            "ALG A: Monday at 08:00, Ani -> Monday at 09:00, Ani",
            "Meetings moved: 1, proved to be the fewest. Cost 0.",
        ],
    )
    assert jadwal("check", term, tmp_path / "new.csv")[0] == 0
    code, result, _ = jadwal("repair", term, old, "--json")
    times = [(move["before"]["start"], move["after"]["start"]) for move in result["moves"]]
    assert (result["status"], result["fewest_moves"], times) == ("feasible", True, [("08:00", "09:00")])
    code, _, errors = jadwal("repair", term, old, "--only-unplaced")
    assert (code, "some meetings have to move" in errors) == (2, True)


def test_what_does_not_fit_without_a_move_is_not_called_impossible(jadwal, tmp_path):
    files = write_tight_term(tmp_path, ("ALG A", building.MON, 1))
    code, result, _ = jadwal("repair", *files, "--only-unplaced", "--json")
    assert (code, result["status"], result["blocked"], result["moves"]) == (3, "unknown", True, [])


def test_a_reader_who_has_had_enough_gets_no_trace():
    reading, writing = os.pipe()
    os.close(reading)
    ended = subprocess.run(
        [sys.executable, "-m", "apps.config", "check", "itera", DATA / "itera-published.csv"],
        stdout=writing,
        stderr=subprocess.PIPE,
    )
    os.close(writing)
    assert (ended.returncode, ended.stderr) == (141, b"")


def test_an_outsize_name_or_nesting_is_refused(jadwal, tmp_path):
    groups = [Group(name=f"G{n}", parent=f"G{n - 1}" if n else None) for n in range(22)]
    (file := tmp_path / "term.json").write_text(write_term(building.term(groups=groups)))

    assert jadwal("solve", file)[::2] == (
        2,
        f'jadwal: {file}: group "G20", parent: groups can be nested at most 20 deep\n',
    )
    code, _, errors = jadwal("solve", "itera", "--output", tmp_path / f"{'n' * 300}.csv")
    assert (code, "cannot be written" in errors) == (2, True)


def test_a_solved_spreadsheet_gets_a_verdict_beside_its_own_times(jadwal, tmp_path):
    sheet = tmp_path / "old.csv"
    sheet.write_text(
        "code,name,section,lecturer,day,start,end\n"
        "ALG,Algebra,A,Ani,Monday,08:00,09:40\nBIO,Biology,A,Ani,Monday,09:00,10:40\n"
        "GEO,Geology,A,Budi,Monday,13:00,14:40\nART,Drawing,A,Citra,Tuesday,08:00,09:40\n"
    )

    code, output, _ = jadwal("solve", sheet, "--output", tmp_path / "new.csv", "--time-limit", 120)

    lines = output.splitlines()
    assert code == 0
    assert {"Clashes: 0 (as imported: 1)", "Minutes of waiting: nothing to judge by"} <= set(lines)
    assert lines[-3].startswith("Nothing in this term keeps students’ classes apart")
    assert lines[-2].startswith("Proved best possible")
    assert lines[-1] == "This holds for the starting times that the term allows. Others were not tried."

    _, checked, _ = jadwal("check", "itera", DATA / "itera-published.csv", "--json")
    assert (checked["clashes"], checked["verdict"]["cautions"]) == ([], [])
    assert checked["verdict"]["figures"][1]["value"] == 0
