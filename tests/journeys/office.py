"""What a secretary does on the way to any timetable, with nothing but the pages."""

import re

from playwright.sync_api import expect

READ_CARDS = """cards => cards.map(card => ({
    section: card.querySelector(".meeting-section").textContent,
    day: card.closest(".day").dataset.day,
    hours: card.querySelector(".meeting-hours").textContent,
    details: [...card.querySelectorAll(".meeting-details bdi")].map(detail => detail.textContent),
}))"""


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("link", name=name, exact=True).first.click()


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def fill(page, values):
    for label, value in values.items():
        page.get_by_label(label).first.fill(value)


def take_next_step(page, title):
    """Goes wherever the checklist points."""
    follow(page, "Overview")
    step = page.locator("[aria-current=step]")
    expect(step.get_by_role("heading")).to_have_text(title)
    with page.expect_navigation():
        step.locator("a.primary").click()


def start_first_term(page, server):
    page.goto(server.links["First start"])
    fill(page, {"Name of the department": "Mathematics", "Your name": "Siti", "Email": "siti@example.org"})
    fill(page, {"New password": "a few plain words", "The same password again": "a few plain words"})
    press(page, "Create the account")
    follow(page, "New term")
    fill(page, {"Name": "Odd semester", "First day": "2027-08-30", "Last day": "2027-12-17"})
    press(page, "Create term")


def solve(page):
    page.get_by_role("button", name="Solve").click()
    expect(page.get_by_role("heading", name="Proved best possible")).to_be_visible(timeout=90_000)


def read_grid(page):
    page.wait_for_load_state()
    return page.locator(".meeting").evaluate_all(READ_CARDS)


def solve_until_complete(page):
    """For a term that is not soon proved."""
    press(page, "Solve")
    expect(page.locator("#progress dd").first).to_have_text(re.compile(r"\d"), timeout=90_000)
    with page.expect_navigation(timeout=90_000):
        page.get_by_role("button", name="Stop").click()
