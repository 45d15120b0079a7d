import pytest

from apps.catalog.problems import create_term
from tests.catalog.teaching.terms import SMALL


@pytest.fixture
def term(department):
    return create_term(department, SMALL)
