import pytest

from apps.catalog.problems import create_term
from tests.catalog.full_term import CLOCK_TERM, FULL_TERM


@pytest.fixture
def term(department):
    return create_term(department, FULL_TERM, slug="full")


@pytest.fixture
def clock_term(department):
    return create_term(department, CLOCK_TERM, slug="clock")
