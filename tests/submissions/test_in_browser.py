from django.urls import reverse
from playwright.sync_api import expect

from apps.accounts.colleagues import find_invitation
from apps.catalog.problems import create_term
from tests.planning.terms import SMALL


def test_a_double_click_a_reload_and_back(office_page, department):
    page, term = office_page, create_term(department, SMALL)
    page.goto(reverse("catalog:copy-term"))
    page.get_by_label("Name", exact=True).fill("Next")
    page.get_by_role("main").locator("button.primary").dblclick()
    expect(page.locator("#messages")).to_have_text("The term was added.")
    assert department.terms.count() == 2

    page.goto(reverse("accounts:colleagues", args=[department.slug]))
    page.get_by_label("Email address").fill("new@example.org")
    page.get_by_label("Email address").press("Enter")
    link = page.locator("input[readonly]").input_value()
    page.reload()
    expect(page.locator("input[readonly]")).to_have_value(link)
    assert find_invitation(link.split("/")[-2])

    page.goto(reverse("catalog:teaching", args=[term.pk]))
    size = page.locator("[data-column=size]").first
    size.click()
    page.keyboard.type("77\n")
    expect(size).to_have_attribute("data-value", "77")
    page.goto(reverse("catalog:log", args=[term.pk]))
    page.go_back()
    expect(size).to_have_attribute("data-value", "77")


def test_a_test_acts_only_once_the_scripts_are_ready(office_page, department):
    """htmx arrives late, and the 20 ms after which it would wire up new content never pass."""
    page, term = office_page, create_term(department, SMALL)
    page.goto(term.get_absolute_url())
    page.route("**/htmx*.js", lambda route: (page.wait_for_timeout(2000), route.continue_()))
    page.add_init_script(
        "const later = setTimeout; window.setTimeout = (f, ms) => later(f, ms === 20 ? 1e6 : ms);"
    )
    page.get_by_role("link", name="Rules", exact=True).first.click()
    page.get_by_label("Search").fill("closed")
    expect(page.get_by_role("switch")).to_have_count(1)
    page.get_by_role("switch").press("Space")
    expect(page.get_by_role("switch")).not_to_be_checked()
    expect(page.get_by_role("switch")).to_be_focused()
