"""What the list of terms and a term's home page say about a term."""

from typing import NamedTuple

from django.db.models import Count, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils.translation import gettext

from apps.accounts.models import Department
from apps.catalog.models import Lecturer, Room, Section, Term


class Tally(NamedTuple):
    label: str
    total: int
    url: str


def list_terms_with_sizes(department: Department) -> QuerySet[Term]:
    # Subqueries, because joining all three tables would multiply their rows.
    def counted(model: type[Section | Lecturer | Room]) -> Coalesce:
        rows = model.objects.filter(term=OuterRef("pk")).order_by().values("term")
        return Coalesce(Subquery(rows.annotate(total=Count("pk")).values("total")), 0)

    return department.terms.annotate(
        section_count=counted(Section), lecturer_count=counted(Lecturer), room_count=counted(Room)
    )


def count_records(term: Term) -> list[Tally]:
    counts = [
        (gettext("Courses"), term.courses.count(), "courses"),
        (gettext("Lecturers"), term.lecturers.count(), "lecturers"),
        (gettext("Student groups"), term.groups.count(), "groups"),
        (gettext("Programmes"), term.programmes.count(), "programmes"),
        (gettext("Rooms"), term.rooms.count(), "rooms"),
        (gettext("Holidays"), term.holidays.count(), "holidays"),
    ]
    return [
        Tally(label, total, reverse(f"catalog:{route}", args=[term.pk])) for label, total, route in counts
    ]
