"""The base page and the design system, on a specimen page that uses every part."""

from pathlib import Path

import pytest
from django import forms
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.template import engines
from django.test import Client
from django.urls import path
from playwright.sync_api import expect

from apps.accounts.access import office_view
from apps.config import urls

pytestmark = pytest.mark.urls(__name__)


class CourseForm(forms.Form):
    name = forms.CharField()
    credits = forms.IntegerField(max_value=6, help_text="One credit is one period a week.")
    kind = forms.ChoiceField(choices=[("lecture", "Lecture"), ("lab", "Lab")], widget=forms.RadioSelect)
    elective = forms.BooleanField(required=False, help_text="Students may choose it.")


@office_view
def specimen(request):
    template = engines["django"].from_string(Path(__file__).with_name("specimen.html").read_text())
    context = {
        "form": CourseForm({"name": '<b>Siti & "Co"</b>', "credits": "9"}),
        "page": Paginator(range(58), 5).page(2),
        "tones": ["neutral", "info", "success", "warning", "error"],
    }
    return HttpResponse(template.render(context, request))


urlpatterns = [
    *urls.urlpatterns,
    path("specimen/", specimen),
    path("ping/", lambda request: HttpResponse("Pong")),
    path("broken/", lambda request: 1 / 0),
]


@pytest.mark.parametrize(("scheme", "width"), [("light", 1440), ("dark", 1440), ("light", 320)])
def test_the_design_system_is_accessible(office_page, assert_accessible, scheme, width):
    office_page.emulate_media(color_scheme=scheme)
    office_page.set_viewport_size({"width": width, "height": 900})

    office_page.goto("/specimen/")

    assert_accessible(office_page)
    assert office_page.evaluate("document.documentElement.scrollWidth") == width


def test_a_field_keeps_its_text_and_is_read_with_its_help_and_error(office_page):
    office_page.goto("/specimen/")

    expect(office_page.get_by_label("Name")).to_have_value('<b>Siti & "Co"</b>')
    expect(office_page.get_by_label("Credits")).to_be_focused()
    expect(office_page.get_by_label("Credits")).to_have_accessible_description(
        "One credit is one period a week. Ensure this value is less than or equal to 6."
    )
    expect(office_page.get_by_role("group", name="Kind")).to_have_accessible_description(
        "This field is required."
    )


def test_htmx_posts_with_the_csrf_token_and_a_failure_is_shown(office_page, console_errors):
    office_page.goto("/specimen/")

    office_page.get_by_role("button", name="Fail").click()
    expect(office_page.get_by_role("alert")).to_have_text("That did not work. Reload the page and try again.")
    assert ["404" in error for error in console_errors] == [True, True]
    console_errors.clear()

    office_page.get_by_role("button", name="Ping").click()
    expect(office_page.get_by_role("button", name="Pong")).to_be_visible()
    expect(office_page.get_by_role("alert")).to_be_hidden()


def test_the_policy_blocks_inline_script_and_tests_hear_of_it(office_page, console_errors):
    office_page.goto("/specimen/")

    with office_page.expect_console_message():
        office_page.evaluate(
            "document.body.setAttribute('onclick', 'window.ran = true'); document.body.click()"
        )

    assert office_page.evaluate("window.ran") is None
    assert "Content Security Policy" in console_errors.pop()


def test_signing_out_and_in_by_keyboard(office_page, assert_accessible):
    office_page.goto("/specimen/")
    menu = office_page.locator(".account-menu summary")
    menu.press("Enter")
    menu.press("Escape")
    expect(office_page.get_by_role("button", name="Sign out")).to_be_hidden()
    menu.press("Enter")
    office_page.get_by_role("button", name="Sign out").press("Enter")
    expect(office_page.get_by_role("heading")).to_have_text("Sign in")

    office_page.goto("/specimen/")
    assert_accessible(office_page)
    office_page.get_by_label("Email address").fill("siti@example.org")
    office_page.get_by_label("Password").fill("correct horse")
    office_page.keyboard.press("Enter")

    expect(office_page.get_by_role("banner")).to_contain_text("Mathematics")


def test_a_crash_shows_a_plain_page(office_client):
    office_client.raise_request_exception = False

    response = office_client.get("/broken/")

    assert response.status_code == 500
    assert "<h1>Something went wrong</h1>" in response.text
    assert "ZeroDivisionError" not in response.text


def test_a_form_without_its_token_is_explained(db):
    response = Client(enforce_csrf_checks=True).post("/account/sign-in/")

    assert response.status_code == 403
    assert "<h1>This form has expired</h1>" in response.text
