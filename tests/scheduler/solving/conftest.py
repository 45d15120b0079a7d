from threading import Event

import pytest

from scheduler.solving.search import cache


@pytest.fixture(scope="session", autouse=True)
def compiled_search():
    cache.wait_until_compiled(Event())
    assert cache.is_compiled()
