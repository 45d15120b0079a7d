"""What later apps add to the page behind a lecturer's personal link.

An app registers in its module `checklist.py`, which is imported at start-up:

    @register_panel
    def show_week(request: HttpRequest, lecturer: Lecturer) -> str:
        return render_to_string("publishing/lecturer_panel.html", {...}, request)  # or "" for nothing

A panel is a `<section>` with an `<h2>`, and may bring its own `<link rel="stylesheet">`. Panels stand
above the form, or below it while an answer is awaited.

For mail, `apps.availability.links.find_link(lecturer)` gives the page's path.
"""

from collections.abc import Callable

from django.http import HttpRequest

from apps.catalog.models import Lecturer

Panel = Callable[[HttpRequest, Lecturer], str]

_panels: list[Panel] = []


def register_panel(panel: Panel) -> Panel:
    _panels.append(panel)
    return panel


def render_panels(request: HttpRequest, lecturer: Lecturer) -> list[str]:
    return [html for panel in _panels if (html := panel(request, lecturer))]
