import pytest

from apps.catalog.problems import create_term
from tests.catalog.full_term import FULL_TERM


@pytest.fixture
def term(department):
    return create_term(department, FULL_TERM, slug="full")
