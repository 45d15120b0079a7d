import pytest

from tests.access.world import build_world


@pytest.fixture
def world(department, office_user):
    return build_world(department, office_user)
