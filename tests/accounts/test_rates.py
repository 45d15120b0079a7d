import multiprocessing
from functools import cache

import pytest

from apps.accounts import rates


@pytest.fixture(autouse=True)
def fresh_counts(settings, tmp_path, monkeypatch):
    settings.DATA_DIR = tmp_path
    monkeypatch.setattr(rates, "time", lambda: 6015)
    monkeypatch.setattr(rates, "_counts_of", cache(lambda _: rates.Counts()))


def admitted(requests):
    return sum(not rates.seconds_to_wait("caller", 250) for _ in range(requests))


def test_processes_share_one_count():
    with multiprocessing.get_context("fork").Pool(4) as web:
        assert sum(web.map(admitted, [100] * 4, chunksize=1)) == 250
    assert (rates.seconds_to_wait("caller", 250), rates.seconds_to_wait("another", 250)) == (45, 0)


def test_a_process_that_cannot_write_the_file_counts_for_itself(tmp_path, caplog):
    (tmp_path / rates.FILE).mkdir()

    assert (admitted(300), len(caplog.messages)) == (250, 1)
