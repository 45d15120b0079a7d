import pytest

from scheduler import InputError, read_timetable, write_csv
from scheduler.formats.timetable_file import write_json
from scheduler.records import Room
from tests.scheduler.building import MON, TUE, section, term, timetable

PROBLEM = term(section("ALG 01", 2, by="André Budi"), section("=1+1 A"), rooms=(Room(name="Lab, east"),))
EXPECTED = timetable(PROBLEM, ("ALG 01", MON, 1, {"room": "Lab, east"}), ("=1+1 A", TUE, 4))
CSV = (
    "course,section,lecturers,day,start,end,room\r\n"
    'ALG,01,André; Budi,Monday,08:00,10:00,"Lab, east"\r\n'
    "'=1+1,A,,Tuesday,11:00,12:00,\r\n"
)


def test_csv_has_the_seven_columns_and_no_formula():
    assert write_csv(EXPECTED) == CSV


@pytest.mark.parametrize(
    "content",
    [
        CSV.encode(),
        CSV.encode("utf-8-sig"),
        CSV.encode("utf-16"),
        CSV.encode("cp1252"),
        CSV.replace("\r\n", "\r").encode(),
        CSV.upper().encode(),
        CSV.replace(",", "\t").replace("Lab\t", "Lab,").encode(),
        CSV.replace("André; Budi", '"André; Budi"').replace(",", ";").replace("Lab;", "Lab,").encode(),
        ("Timetable 2027\n\n" + CSV.replace("\r\n", "\n,,,,,,\n")).encode(),
        CSV.replace(",01,", ",1,").replace("08:00", "8.00").replace("10:00", "10:00:00").encode(),
        write_json(EXPECTED).encode(),
    ],
)
def test_a_timetable_is_read_however_it_was_saved(content):
    assert read_timetable(PROBLEM, content) == EXPECTED


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("day,start,end", "a,b,c", "no timetable was found. It needs columns for the course, the day and the time"),
        ("ALG,01", "ALG,02", 'row 2, column B (section): the term has no section "ALG 02". Did you mean "ALG 01"?'),
        ("Budi", "Zul", 'row 2, column C (lecturers): the term has no lecturer "Zul"'),
        ("Tuesday", "Sunday", "row 3, column D (day): Sunday is not a teaching day"),
        ("08:00", "08:30", "row 2, column E (start): 08:30 is not one of the term's bells, which are 08:00, 09:00, 10:00 and 11:00"),
        ("12:00", "10:00", 'row 3, column E (start): "11:00 - 10:00" does not end after it starts'),
        ('"Lab, east"', "Lab, east", 'row 2: has more cells than the header. Put "," inside quotes'),
    ],
)  # fmt: skip
def test_a_mistake_is_named_with_its_row_and_column(old, new, message):
    with pytest.raises(InputError) as raised:
        read_timetable(PROBLEM, CSV.replace(old, new).encode())
    assert str(raised.value) == message


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', "version: the file has version 2, which needs a newer Jadwal"),
        ('"lecturers": []', '"lecturer": "Budi"', 'meeting 2, lecturer: is not a known field. Did you mean "lecturers"?'),
        ('"room": null', '"Room": "Lab, east"', 'meeting 2, Room: is not a known field. Did you mean "room"?'),
        ('{\n  "format"', '// ours\n{"format"', "line 1, column 1: this is not valid JSON (Expecting value)"),
    ],
)  # fmt: skip
def test_a_mistake_in_json_is_named_with_its_place(old, new, message):
    with pytest.raises(InputError) as raised:
        read_timetable(PROBLEM, write_json(EXPECTED).replace(old, new).encode(), "timetable.json")
    assert str(raised.value) == message


def test_json_may_have_fields_of_its_own():
    content = write_json(EXPECTED).replace('"day"', '"course_name": "Algebra", "day"')
    assert read_timetable(PROBLEM, content.encode()) == EXPECTED
