import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from queue import Queue

import pytest

from apps.publishing import caching, documents
from apps.publishing.documents import TooManyDocuments, get_file
from apps.publishing.exports import FORMATS, Format
from tests.publishing.terms import ROOT


@pytest.fixture(autouse=True)
def folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path
    return tmp_path / "documents"


@pytest.fixture
def built(monkeypatch):
    """The title of each PDF that was really built."""
    titles, (content_type, write) = [], FORMATS["pdf"]
    monkeypatch.setitem(
        FORMATS, "pdf", Format(content_type, lambda job: titles.append(job.title) or write(job))
    )
    return titles


@pytest.fixture
def routes(release):
    return [
        f"{ROOT}timetable.pdf",
        f"/api/v1/releases/{release.pk}/timetable.pdf",
        f"{release.get_absolute_url()}timetable.pdf",
    ]


def test_every_route_gets_the_one_document_that_was_built(routes, office_client, built):
    [content] = {office_client.get(route).content for route in routes}
    assert content.startswith(b"%PDF")
    for route in (f"{ROOT}room/r2/timetable.pdf", f"{routes[1]}?room=R2"):
        assert office_client.get(route).content != content
    assert built == ["Spring", "R2 · Spring"]
    assert office_client.get(routes[0], headers={"accept-language": "id"}).content != content


def test_builds_of_another_process_count_on_every_route(routes, office_client, folder, monkeypatch):
    made = office_client.get(f"{ROOT}timetable.xlsx").content
    monkeypatch.setattr(documents, "WAIT_SECONDS", 0)
    hold = """
import sqlite3, sys
locks = [sqlite3.connect(path) for path in sys.argv[1:]]
[lock.execute("BEGIN IMMEDIATE") for lock in locks]
print(flush=True)
sys.stdin.read()
"""
    slots = [folder / "locks" / f"build-{number}" for number in range(documents.MOST_BUILDS)]
    with subprocess.Popen([sys.executable, "-c", hold, *slots], stdin=-1, stdout=-1) as other:
        other.stdout.readline()
        refusals = [office_client.get(route) for route in routes]
        assert [(answer.status_code, answer["Retry-After"]) for answer in refusals] == [(429, "3")] * 3
        assert office_client.get(routes[2].replace("pdf", "xlsx")).content == made
        assert office_client.get(f"{ROOT}timetable.ics").status_code == 200
    assert office_client.get(routes[1]).status_code == 200


def test_a_crowd_builds_once_and_leaves_half_of_the_threads_free(release, monkeypatch, rf):
    builds, finish, answers = [], threading.Event(), Queue()

    def write(job):
        builds.append(finish.wait(60))
        return b"slow"

    def build():
        return caching.Answer(get_file(release, "pdf").content)

    def ask():
        try:
            answers.put(caching.respond(rf.get("/"), (release.published_at,), build, document=True).content)
        except TooManyDocuments:
            answers.put("later")

    monkeypatch.setitem(FORMATS, "pdf", Format("application/pdf", write))
    monkeypatch.setattr(documents, "WAIT_SECONDS", 60)
    arriving = iter(lambda: answers.get(timeout=60), None)
    with ThreadPoolExecutor(8) as pool:
        for _ in range(8):
            pool.submit(ask)
        turned_away = list(islice(arriving, 4))
        finish.set()
    assert (turned_away, list(islice(arriving, 4)), builds) == (["later"] * 4, [b"slow"] * 4, [True])


def test_a_pdf_that_takes_too_much_memory_ends_only_its_own_process(routes, office_client, settings):
    allowed, settings.SOLVER_MEMORY_MB = settings.SOLVER_MEMORY_MB, 1
    for route in routes:
        answer = office_client.get(route)
        assert (answer.status_code, "This PDF could not be made." in answer.text) == (503, True)
    settings.SOLVER_MEMORY_MB = allowed
    assert office_client.get(routes[0]).status_code == 200


def test_the_least_recently_used_make_room(release, folder, monkeypatch):
    monkeypatch.setattr(documents, "MOST_BYTES", 1)
    get_file(release, "xlsx", {"room": "R1"})
    last = get_file(release, "xlsx", {"room": "R2"})
    assert [path.read_bytes() for path in folder.glob("*.*")] == [last.content]


def test_a_folder_that_cannot_be_written_stops_no_download(release, folder):
    folder.write_text("not a folder")
    assert get_file(release, "xlsx").content.startswith(b"PK")
