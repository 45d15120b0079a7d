"""Two colleagues in two browsers, on a real server with its broker and worker."""

import os
import re

import pytest
from django.conf import settings
from django.db import connection
from playwright.sync_api import expect

from apps.catalog.problems import create_term
from apps.planning.models import Draft, Run, State
from tests.conftest import create_office_user, sign_in
from tests.planning.terms import PLACED, draft_of, endless_problem

pytestmark = pytest.mark.on_postgres_too


def press_together(pages, button, address):
    """Each request is held in its browser until all have been made."""
    held = []
    for page in pages:
        page.route(address, lambda route: held.append(route), times=1)
        page.get_by_role("button", name=button, exact=True).click(no_wait_after=True)
    for _ in range(3000):
        if len(held) < len(pages):
            pages[0].wait_for_timeout(10)
    assert len(held) == len(pages)
    for route in held:
        route.continue_()


def test_two_colleagues_edit_solve_and_stop_at_the_same_moment(
    department, office_user, term, start_server, new_page, console_errors
):
    assert connection.vendor == ("postgresql" if os.environ.get("JADWAL_TEST_POSTGRES") else "sqlite")
    draft, endless = draft_of(term, PLACED), create_term(department, endless_problem())
    server, pages, cookie = start_server(), [], settings.SESSION_COOKIE_NAME
    for user in (office_user, create_office_user(department, "dewi@example.org", "Dewi")):
        pages.append(page := new_page(base_url=server.url))
        page.context.add_cookies(
            [{"name": cookie, "value": sign_in(user).cookies[cookie].value, "url": server.url}]
        )

    for page, section in zip(pages, ("ALG A", "GEO A"), strict=True):
        page.goto(draft.get_absolute_url())
        page.get_by_role("button", name=f"{section},").click()
    press_together(pages, "Pin", "**/edit/")
    for page in pages:
        expect(page.locator(".meeting:has(.pinned)")).to_have_count(1, timeout=60_000)
    [edit], [pin] = draft.edits.all(), Draft.objects.get(pk=draft.pk).pinned
    late = pages[edit.actor_name == "Siti Rahma"]
    expect(late.locator(".editor-news")).to_contain_text(f"{edit.actor_name} has changed this draft")
    expect(late.locator(".meeting:has(.pinned) .meeting-section")).to_have_text([str(pin.section)])
    assert "409" in console_errors.pop()

    for page in pages:
        page.goto(f"/terms/{endless.pk}/solve/")
        page.get_by_label("Time limit").select_option(label="1 hour")
    press_together(pages, "Solve", "**/solve/")
    for page in pages:
        expect(page.locator("#progress dd").first).to_have_text(re.compile(r"\d"), timeout=120_000)
    press_together(pages, "Stop", "**/stop/")
    for page in pages:
        expect(page.get_by_text("The search was stopped early.")).to_be_visible(timeout=60_000)
    run = Run.objects.get(term=endless)
    assert (run.state, run.draft.unplaced, endless.drafts.count()) == (State.STOPPED, 0, 1)
    assert [page.url.endswith(run.draft.get_absolute_url()) for page in pages] == [True, True]
