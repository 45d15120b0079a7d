import pytest

from apps.api.tokens import issue_token
from apps.catalog.problems import create_term
from tests.access.world import build_world
from tests.api.script import Script
from tests.planning.terms import SMALL


@pytest.fixture
def token(department, office_user):
    return issue_token(department, office_user, "Tests")


@pytest.fixture
def api(token):
    return Script(token)


@pytest.fixture
def public(db):
    return Script()


@pytest.fixture
def term(department):
    return create_term(department, SMALL)


@pytest.fixture
def world(department, office_user):
    return build_world(department, office_user)


@pytest.fixture
def in_term(token, term):
    return Script(token, f"terms/{term.pk}/")


@pytest.fixture
def in_world(token, world):
    return Script(token, f"terms/{world['term_id']}/")
