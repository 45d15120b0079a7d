"""Times the teaching table and the rule editor on a term of 1,000 sections, 500 lecturers and 1,500 rules.

Run it from the repository's root: python -m benchmarks.office_pages
"""

import os
from collections.abc import Callable
from itertools import count
from statistics import median
from time import perf_counter, process_time

import django


def measure(label: str, request: Callable[[], object], repeats: int = 9) -> None:
    """Processor time is shown too, because it changes less on a busy machine."""
    waits, work = [], []
    for _ in range(repeats):
        began = perf_counter(), process_time()
        request()
        waits.append(perf_counter() - began[0])
        work.append(process_time() - began[1])
    print(f"{label:<28}{median(waits) * 1000:>7.0f} ms{median(work) * 1000:>7.0f} ms of processor")


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    os.environ.pop("DATABASE_URL", None)  # always a temporary database
    django.setup()
    from django.core.management import call_command

    from apps.accounts.models import Department
    from apps.catalog.problems import create_term
    from tests.catalog.teaching.terms import large
    from tests.conftest import create_office_user, sign_in

    call_command("migrate", verbosity=0)
    department = Department.objects.create(name="Benchmark", slug="benchmark")
    client = sign_in(create_office_user(department, "office@example.org", "Office"))
    client.defaults["SERVER_NAME"] = "localhost"
    term = create_term(department, large(1000, rules=1500))
    base, section, sizes = f"/terms/{term.pk}", term.sections.earliest("pk"), count(1)

    def get(path: str) -> None:
        assert client.get(base + path).status_code == 200

    def save_cell() -> None:
        size = next(sizes)
        cell = {"section": section.pk, "column": "size", "value": str(size), "seen": str(size - 1 or "")}
        assert not client.post(f"{base}/teaching/cells/", {"cells": [cell]}, "application/json").json()[
            "refused"
        ]

    def change_all() -> None:
        address = f"{base}/teaching/change/?column=size&everything=on"
        seen = client.get(address).text.partition('name="seen" value="')[2].partition('"')[0]
        assert client.post(address, {"seen": seen, "size": "77"}).status_code == 302

    measure("Teaching table", lambda: get("/teaching/"))
    measure("Search and sort", lambda: get("/teaching/?q=course&sort=-size"))
    measure("Save a cell", save_cell)
    measure("List of rules", lambda: get("/rules/"))
    measure("A rule's form", lambda: get("/rules/new/at_once/"))
    measure("Change every section", change_all, repeats=1)


if __name__ == "__main__":
    main()
