import shutil
import subprocess
import sys
from threading import Event, Thread
from types import SimpleNamespace

import pytest

from scheduler.solving.search import cache, compiling
from tests.servers import wait_for

WARNING = "The local search could not be compiled, so timetables may be much worse: "


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "folder", lambda: tmp_path / "search")
    return tmp_path / "search"


@pytest.fixture
def disk(monkeypatch):
    usage = SimpleNamespace(free=0)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    return usage


def test_a_search_that_is_only_not_compiled_yet_needs_no_warning():
    assert cache.warning() is None


def test_a_full_disk_is_named_and_the_worker_compiles_once_there_is_room(disk, folder, monkeypatch, caplog):
    monkeypatch.setattr(cache, "start_compiling", lambda first: (folder / "ready").touch())
    monkeypatch.setattr(cache, "_RETRY_SECONDS", 0.01)
    ended = Event()
    Thread(target=cache.keep_compiled, args=[ended], daemon=True).start()
    try:
        wait_for(lambda: caplog.messages)
        assert not cache.is_compiled()
        disk.free = 10**9
        wait_for(cache.is_compiled)
    finally:
        ended.set()
    assert caplog.messages == [f"{WARNING}the disk that holds {folder.parent} is full."]
    assert cache.warning() is None


def test_a_compiler_that_fails_leaves_its_reason(monkeypatch):
    def fail():
        raise RuntimeError("no such processor\nand a long trace")

    monkeypatch.setattr(compiling, "compile_search", fail)
    monkeypatch.setattr(compiling, "_renew_claim", lambda: None)
    with pytest.raises(RuntimeError):
        compiling.main()
    assert cache.warning() == f"{WARNING}RuntimeError: no such processor."


def test_a_compiler_that_is_killed_is_reported(monkeypatch, caplog):
    program = [sys.executable, "-c", "import os; os.kill(os.getpid(), 9)"]
    monkeypatch.setattr(cache, "start_compiling", lambda first: subprocess.Popen(program))
    cache.wait_until_compiled(Event())
    assert caplog.messages == [f"{WARNING}signal 9."]
