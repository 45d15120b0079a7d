import pytest

from apps.catalog.problems import create_term
from scheduler.rules import USUAL_RULES
from tests.scheduler import building


@pytest.fixture
def term(department):
    """An empty term."""
    return create_term(department, building.term(week=building.week(days=5), rules=USUAL_RULES))
