"""Short ways to write small FET files, and FET's own verdict on one."""

import re
import subprocess
from xml.sax.saxutils import escape

DAYS = ("Monday", "Tuesday", "Wednesday")
HOURS = ("08:00", "09:00", "10:00", "11:00")


def tags(**fields):
    """A list repeats its tag, and a dict nests."""
    text = ""
    for tag, values in fields.items():
        for value in values if isinstance(values, list) else [values]:
            inner = tags(**value) if isinstance(value, dict) else escape(str(value))
            text += f"<{tag}>{inner}</{tag}>\n"
    return text


def activity(number, subject="Algebra", by="", students="", length=1, tagged="", **more):
    fields = {"Teacher": by.split(), "Subject": subject, "Activity_Tag": tagged.split()}
    fields |= {"Students": students.split(), "Duration": length, "Total_Duration": length}
    return fields | {"Id": number, "Activity_Group_Id": 0, "Active": "true"} | more


def constraint(kind, percent=100, **fields):
    return {f"Constraint{kind}": {"Weight_Percentage": percent, **fields}}


def among(*numbers):
    return {"Number_of_Activities": len(numbers), "Activity_Id": list(numbers)}


def times(tag, *slots):
    """Each slot is (day, hour), counted from 0."""
    count, prefix = {
        "Break_Time": ("Break_Times", ""),
        "Not_Available_Time": ("Not_Available_Times", ""),
        "Preferred_Starting_Time": ("Preferred_Starting_Times", "Preferred_Starting_"),
        "Preferred_Time_Slot": ("Preferred_Time_Slots", "Preferred_"),
        "Selected_Time_Slot": ("Selected_Time_Slots", "Selected_"),
    }[tag]
    listed = [{f"{prefix}Day": DAYS[day], f"{prefix}Hour": HOURS[hour]} for day, hour in slots]
    return {f"Number_of_{count}": len(slots), tag: listed}


def at(number, day, hour, percent=100):
    place = {"Preferred_Day": DAYS[day], "Preferred_Hour": HOURS[hour], "Permanently_Locked": "false"}
    return constraint("ActivityPreferredStartingTime", percent, Activity_Id=number, **place)


def inside(number, room, percent=100):
    return constraint(
        "ActivityPreferredRoom", percent, Activity_Id=number, Room=room, Permanently_Locked="false"
    )


def students(name, size=0, **inner):
    return {"Name": name, "Number_of_Students": size, **inner}


def fet_file(activities, *constraints, years=None, rooms=None, days=DAYS, hours=HOURS, head=""):
    """Teachers, subjects, tags and years that the activities name are added. `rooms` gives seats."""

    def named(field):
        values = (one[field] if isinstance(one[field], list) else [one[field]] for one in activities)
        return [{"Name": name} for name in dict.fromkeys(name for some in values for name in some)]

    def listed(*, space):
        chosen = (one for one in constraints if bool(re.search("Room|Building", next(iter(one)))) == space)
        basic = constraint("BasicCompulsorySpace" if space else "BasicCompulsoryTime")
        return "".join(tags(**one) for one in (basic, *chosen))

    body = tags(
        Institution_Name="Test",
        Days_List={"Number_of_Days": len(days), "Day": [{"Name": day} for day in days]},
        Hours_List={"Number_of_Hours": len(hours), "Hour": [{"Name": hour} for hour in hours]},
        Subjects_List={"Subject": named("Subject")},
        Activity_Tags_List={"Activity_Tag": named("Activity_Tag")},
        Teachers_List={"Teacher": named("Teacher")},
        Students_List={"Year": years or [students(one["Name"]) for one in named("Students")]},
        Activities_List={"Activity": list(activities)},
        Rooms_List={"Room": [{"Name": name, "Capacity": seats} for name, seats in (rooms or {}).items()]},
    )
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<fet version="6.8.5">\n{head}{body}'
        f"<Time_Constraints_List>\n{listed(space=False)}</Time_Constraints_List>\n"
        f"<Space_Constraints_List>\n{listed(space=True)}</Space_Constraints_List>\n</fet>\n"
    ).encode()


def broken_by_fets_count(content, folder, seconds=20):
    """None when fet-cl finds no timetable. It exits with 0 even then."""
    (folder / "term.fet").write_bytes(content)
    options = [f"--inputfile={folder}/term.fet", f"--outputdir={folder}"]
    options += [f"--writetimetables{kind}=false" for kind in ("statistics", "xml", "dayshorizontal")]
    options += [
        f"--writetimetables{kind}=false" for kind in ("daysvertical", "timehorizontal", "timevertical")
    ]
    try:
        said = subprocess.run(["fet-cl", *options], capture_output=True, check=False, timeout=seconds)
    except subprocess.TimeoutExpired:  # on some impossible files it overruns its own time limit
        return None
    if b"Simulation successful" not in said.stdout:
        return None
    conflicts = (folder / "timetables/term/term_soft_conflicts.txt").read_text(encoding="utf-8")
    return int(re.search(r"broken soft constraints: (\d+)", conflicts)[1])
