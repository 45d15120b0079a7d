from scheduler import rules, solve
from scheduler.records import Course, Group, Programme, Room
from scheduler.selections import Rooms
from tests.scheduler.building import MON, TUE, section, slots, term
from tests.scheduler.rules.judging import ALG, judge


def housed(rule):
    """ALG A is in a hall that suits it in no way. BIO A is too, and needs nothing."""
    problem = term(
        section("ALG A", 2, groups="1A 1B", room_type="lab"),
        section("BIO A", size=10),
        programmes=(Programme(name="Maths"), Programme(name="Biology")),
        courses=[Course(code="ALG", programme="Maths"), Course(code="BIO", programme="Biology")],
        groups=[Group(name="1A", size=20), Group(name="1B", size=13)],
        rooms=(
            Room(name="Hall", seats=30, programme="Biology", unavailable=slots(MON, 1, 2)),
            Room(name="Lab", type="lab"),
        ),
        rules=[rule],
    )
    assert solve(problem).cost == 0
    return judge(problem, ("ALG A", MON, 1, {"room": "Hall"}), ("BIO A", TUE, 1, {"room": "Hall"}))


def test_room_types():
    assert housed(rules.RoomTypes(weight=2)) == (
        "Classes get the type of room that they need.",
        [("ALG A on Monday at 08:00 is in Hall, which is not of type lab.", 1)],
        2,
    )


def test_room_seats():
    assert housed(rules.RoomSeats(weight=2))[1:] == (
        [("ALG A on Monday at 08:00 has 33 students in Hall, which seats 30.", 3)],
        6,
    )


def test_room_owners():
    assert housed(rules.RoomOwners(weight=2))[1:] == (
        [("ALG A on Monday at 08:00 is in Hall, which belongs to Biology.", 1)],
        2,
    )


def test_allowed_rooms():
    assert housed(rules.AllowedRooms(sections=ALG, rooms=Rooms(types=("lab",)), weight=2)) == (
        "Classes of ALG are held in a room of type lab.",
        [("ALG A on Monday at 08:00 is in Hall, which is not one of its rooms.", 1)],
        2,
    )


def test_unavailable_rooms():
    assert housed(rules.UnavailableRooms(weight=2))[1:] == (
        [("ALG A on Monday at 08:00 is in Hall while it is unavailable.", 2)],
        4,
    )


def test_rooms_can_be_kept_empty_at_times_of_the_rules_own():
    rule = rules.UnavailableRooms(rooms=Rooms(excluding=("Lab",)), times=slots(TUE, 1), weight=2)
    assert housed(rule) == (
        "Each room other than Lab stays empty on Tuesday at 08:00–09:00.",
        [("BIO A on Tuesday at 08:00 is in Hall while it is unavailable.", 1)],
        2,
    )


def test_few_rooms():
    rooms = (Room(name="Hall"), Room(name="Lab"))
    problem = term(
        section("ALG A", 1, 1), section("BIO A", 1, 1), rooms=rooms, rules=[rules.FewRooms(weight=2)]
    )
    hall, lab = {"room": "Hall"}, {"room": "Lab"}
    places = ("ALG A", MON, 1, hall), ("ALG A", TUE, 1, lab), ("BIO A", MON, 2, lab), ("BIO A", TUE, 2, lab)
    assert judge(problem, *places) == (
        "Classes use at most 1 room, within each section.",
        [("The classes of ALG A use Hall and Lab, and the limit is 1.", 1)],
        2,
    )
