import re

from django.core import serializers

from apps.accounts.colleagues import remove_colleague
from apps.accounts.models import Membership, Role
from apps.api.models import Token
from apps.api.tokens import issue_token
from tests.api.script import Script
from tests.conftest import create_office_user


def test_a_token_is_shown_once_stored_hashed_and_revoked(office_client):
    made = office_client.post("/account/api-tokens/", {"name": "Nightly"})
    secret = re.search(r"jdw_\w+", made.text)[0]

    assert "no-store" in made["Cache-Control"]
    assert secret not in office_client.get("/account/api-tokens/").text
    assert secret[4:] not in serializers.serialize("json", Token.objects.all())
    assert Script(secret).listed("terms/", "id") == []
    assert "Last used on" in office_client.get("/account/api-tokens/").text
    office_client.post(f"/account/api-tokens/{Token.objects.get().pk}/revoke/")
    refused = Script(secret).send("GET", "terms/")
    assert (refused.status_code, refused["WWW-Authenticate"]) == (401, "Bearer")


def test_a_token_ends_when_its_owner_leaves_even_if_they_return(department, other_department, office_user):
    leaver = create_office_user(department, "dewi@example.org", "Dewi")
    Membership.objects.create(user=leaver, department=other_department, role=Role.OFFICE)
    scripts = [Script(issue_token(one, leaver, "Script")) for one in (department, other_department)]

    remove_colleague(department, leaver)
    Membership.objects.create(user=leaver, department=department, role=Role.OFFICE)

    assert [script.send("GET", "terms/").status_code for script in scripts] == [401, 200]


def test_a_token_needs_its_owner_in_the_head_office(api):
    Membership.objects.update(role=Role.LECTURER)

    assert api.send("GET", "terms/").status_code == 401


def test_a_session_is_no_token(office_client):
    assert office_client.post("/api/v1/terms/", {"name": "Odd"}, "application/json").status_code == 401


def test_a_token_is_made_in_the_browser_and_tried_on_the_docs_page(office_page, term, assert_accessible):
    page, requested = office_page, []
    page.on("request", lambda request: requested.append(request.url))
    page.goto("/terms/")
    page.locator(".account-menu summary").click()
    page.get_by_role("link", name="API tokens").click()
    page.get_by_label("Name").fill("Nightly import")
    page.get_by_role("button", name="Make the token").click()
    secret = page.get_by_role("textbox", name="Token").input_value()
    assert_accessible(page)

    page.get_by_role("link", name="API reference").click()
    page.get_by_role("button", name="Authorize").click()
    page.locator(".modal-ux input").fill(secret)
    page.locator(".modal-ux button.authorize").click()
    page.locator(".modal-ux .btn-done").click()
    page.locator("#operations-tag-Terms").click()
    page.locator("#operations-Terms-terms_list .opblock-summary-control").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()

    assert '"Small term"' in page.locator(".live-responses-table pre").first.inner_text()
    site = page.url.split("/api/")[0]
    assert [url for url in requested if not url.startswith((site, "data:"))] == []
