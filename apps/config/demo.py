"""The department that `jadwal serve --demo` shows."""

from datetime import timedelta

from django.db import transaction

from apps.accounts.departments import DEMO_SLUG
from apps.accounts.links import issue_sign_in_link
from apps.accounts.models import Department, Membership, Role, User
from apps.availability.demo import open_demo_round
from apps.catalog.examples import load_examples
from apps.importing.demo import import_example
from apps.publishing.demo import publish_example

OFFICE_EMAIL = "office@demo.invalid"
LINK_LIFETIME = timedelta(days=7)


@transaction.atomic
def prepare_demo() -> dict[str, str]:
    """Adds whatever the demo lacks, and returns the path that each kind of reader should open."""
    department, _ = Department.objects.get_or_create(slug=DEMO_SLUG, defaults={"name": "Demo department"})
    office = User.objects.filter(email=OFFICE_EMAIL).first()
    if office is None:
        office = User.objects.create_user(OFFICE_EMAIL, name="Head office")
    User.objects.filter(pk=office.pk).update(is_active=True)  # a colleague may have removed it
    Membership.objects.get_or_create(user=office, department=department, defaults={"role": Role.OFFICE})
    import_example(department, office)  # before the examples, since the newest term is listed first
    load_examples(department)
    links = {"Head office": issue_sign_in_link(office, LINK_LIFETIME)}
    if lecturer_link := open_demo_round(department.terms.get(slug="itb"), office):
        links["Lecturer"] = lecturer_link
    if students_link := publish_example(department, "itb"):
        links["Students"] = students_link
    return links
