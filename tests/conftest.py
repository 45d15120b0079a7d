"""Fixtures for every test: people, a browser and a real server."""

import gc
import os
import shutil
import subprocess
from collections import Counter

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.conf import settings
from django.db import connections
from django.test import Client
from django.utils import translation
from playwright.sync_api import sync_playwright

from apps.accounts.models import Department, Membership, Role, User
from tests.browsers import DESKTOP, PHONE, find_chromium, wait_for_scripts_before_acting
from tests.servers import JADWAL, NotInstalled, Postgres, Redis, Server, clean_environment


def refuse_skip(report):
    if report.skipped and not hasattr(report, "wasxfail") and os.environ.get("JADWAL_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"JADWAL_NO_SKIPS is set. {report.longrepr[-1]}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return refuse_skip((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return refuse_skip((yield))


def pytest_addoption(parser):
    parser.addoption(
        "--one-case-in",
        type=int,
        default=1,
        metavar="N",
        help="run every test, but only the first of each N of its parametrized cases",
    )


def pytest_collection_modifyitems(config, items):
    seen, kept, dropped = Counter(), [], []
    for item in items:
        seen[test := item.nodeid.partition("[")[0]] += 1
        sampled = (seen[test] - 1) % config.option.one_case_in == 0 or item.get_closest_marker("every_case")
        (kept if sampled and suits_database(item) else dropped).append(item)
    config.hook.pytest_deselected(items=dropped)
    items[:] = kept


def pytest_collection_finish():
    """As in the web server. Otherwise the collector keeps walking through everything that is imported."""
    gc.freeze()
    gc.set_threshold(50_000)


def suits_database(item):
    """On PostgreSQL, repeat the tests that use the database. Most in a browser only test the pages."""
    if not os.environ.get("JADWAL_TEST_POSTGRES"):
        return True
    return uses_database(item) and (
        "browser" not in item.fixturenames or item.get_closest_marker("on_postgres_too")
    )


def uses_database(item):
    return {"db", "transactional_db"} & set(item.fixturenames) or item.get_closest_marker("django_db")


@pytest.fixture(autouse=True)
def forget_language():
    """A request leaves its language active in the thread that made it."""
    yield
    translation.deactivate()


def create_office_user(department, email, name):
    user = User.objects.create_user(email, "correct horse", name)
    Membership.objects.create(user=user, department=department, role=Role.OFFICE)
    return user


def sign_in(user):
    client = Client()
    client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
    return client


@pytest.fixture
def department(db):
    return Department.objects.create(name="Mathematics", slug="mathematics")


@pytest.fixture
def office_user(department):
    return create_office_user(department, "siti@example.org", "Siti Rahma")


@pytest.fixture
def office_client(office_user):
    return sign_in(office_user)


@pytest.fixture
def other_department(db):
    return Department.objects.create(name="Physics", slug="physics")


@pytest.fixture
def other_office_user(other_department):
    return create_office_user(other_department, "budi@example.org", "Budi Santoso")


@pytest.fixture
def other_office_client(other_office_user):
    return sign_in(other_office_user)


@pytest.fixture(scope="session")
def browser():
    executable = find_chromium()
    if executable is None:
        pytest.skip("needs a browser: install Chromium, or set CHROMIUM to its path")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright keeps an event loop in this thread, which Django mistakes for asynchronous code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        wait_for_scripts_before_acting(patch)
        chromium = playwright.chromium.launch(executable_path=executable, args=["--disable-gpu"])
        yield chromium
        chromium.close()
        connections.close_all()


@pytest.fixture
def console_errors():
    """What pages logged as errors, policy violations included. A test that expects one removes it."""
    errors = []
    yield errors
    assert errors == []


@pytest.fixture
def new_page(browser, console_errors):
    """Opens a page with its own cookies: new_page(phone=True, color_scheme="dark")."""
    contexts = []

    def record(message):
        if message.type == "error":
            console_errors.append(message.text)

    def open_page(phone=False, **options):
        defaults = {"viewport": PHONE if phone else DESKTOP, "has_touch": phone, "is_mobile": phone}
        context = browser.new_context(**defaults | options)
        context.on("console", record)
        context.on("weberror", lambda failure: console_errors.append(str(failure.error)))
        contexts.append(context)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def office_page(live_server, transactional_db, office_client, new_page):
    """A page signed in as `office_user` on the test's own database. It takes paths: goto("/terms/")."""
    page = new_page(base_url=live_server.url)
    name = settings.SESSION_COOKIE_NAME
    cookie = {"name": name, "value": office_client.cookies[name].value, "url": live_server.url}
    page.context.add_cookies([cookie])
    return page


@pytest.fixture(scope="session")
def assert_accessible():
    """Fails on anything axe-core finds against WCAG 2.2 AA: assert_accessible(page)."""
    axe = Axe()
    tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]

    def check(page):
        page.wait_for_load_state()
        results = axe.run(page, options={"runOnly": tags, "resultTypes": ["violations"]})
        assert results.violations_count == 0, results.generate_report()

    return check


@pytest.fixture(scope="session")
def migrated_database(tmp_path_factory):
    """An empty SQLite database with every table, which takes seconds to make."""
    folder = tmp_path_factory.mktemp("migrated")
    command = [*JADWAL, "manage", "migrate", "--verbosity", "0"]
    subprocess.run(command, env=clean_environment(JADWAL_DATA_DIR=str(folder)), check=True)
    return folder / "jadwal.sqlite3"


@pytest.fixture
def serve(tmp_path, request):
    """Starts a real `jadwal serve` and waits for it: serve("--demo").links["Head office"].

    Servers of one test share a data folder, so a second call is a restart. Its database starts with
    empty tables, unless `bare=True` leaves making them to the server.
    """
    servers = []

    def start(*options, bare=False, **process_options):
        if not (bare or (tmp_path / "data").exists()):
            (tmp_path / "data").mkdir(mode=0o700)
            shutil.copy(request.getfixturevalue("migrated_database"), tmp_path / "data")
        server = Server(
            tmp_path / "data", tmp_path / f"serve-{len(servers)}.log", *options, **process_options
        )
        servers.append(server)
        server.wait_until_ready()
        return server

    yield start
    for server in servers:
        server.stop()
        print(server.output)


def start_or_skip(service):
    try:
        return service()
    except NotInstalled as reason:
        pytest.skip(str(reason))


@pytest.fixture(scope="session")
def shared_postgres():
    with start_or_skip(Postgres) as server:
        yield server


@pytest.fixture
def postgres(shared_postgres):
    """A running PostgreSQL that the test may stop, kill and restart. Use `postgres.create_database()`."""
    shared_postgres.start()
    return shared_postgres


@pytest.fixture
def redis():
    """An empty Redis at `redis.url`, which the test may stop, kill and restart."""
    with start_or_skip(Redis) as server:
        yield server
