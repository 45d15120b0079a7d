import pytest

from apps.availability.links import find_link
from apps.catalog.problems import create_term
from tests.availability.terms import ASKED, SITI, fresh, open_round


@pytest.fixture
def term(department):
    return create_term(department, ASKED)


@pytest.fixture
def round_(term):
    return open_round(term)


@pytest.fixture
def siti(term):
    return term.lecturers.get(name=SITI)


@pytest.fixture
def link(round_, siti):
    return find_link(fresh(siti))


@pytest.fixture
def overview(term):
    return f"/terms/{term.pk}/availability/"
