import pytest

from apps.catalog.problems import create_term
from tests.publishing.terms import SPRING, release_with


@pytest.fixture
def term(department):
    return create_term(department, SPRING)


@pytest.fixture
def release(term):
    return release_with(term)
