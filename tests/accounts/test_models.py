import pytest
from django.db import IntegrityError

from apps.accounts.models import Membership, Role, User


def test_an_email_address_belongs_to_one_person_in_any_case(office_user):
    with pytest.raises(IntegrityError):
        User.objects.create_user("SITI@example.org")


def test_a_person_without_a_password_has_no_usable_one(db):
    user = User.objects.create_user(" Ani@EXAMPLE.org ")

    assert (str(user), user.has_usable_password()) == ("Ani@example.org", False)


def test_a_person_has_one_role_in_a_department(office_user, department):
    with pytest.raises(IntegrityError):
        Membership.objects.create(user=office_user, department=department, role=Role.LECTURER)


def test_an_unknown_role_is_refused(office_user, other_department):
    with pytest.raises(IntegrityError):
        Membership.objects.create(user=office_user, department=other_department, role="dean")
