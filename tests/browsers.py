"""The system's Chromium, and the sizes at which pages are tried."""

import os
import shutil
from functools import wraps

from playwright.sync_api import Locator, expect

DESKTOP = {"width": 1440, "height": 900}
PHONE = {"width": 390, "height": 844}
PATIENCE_MS = 30_000  # only a failure waits this long, and a busy machine needs more than the usual 5 seconds
ACTIONS = [
    *("check", "click", "dblclick", "drag_to", "fill", "focus", "hover", "press", "press_sequentially"),
    *("select_option", "set_checked", "set_input_files", "tap", "uncheck"),
]


def wait_for_scripts_before_acting(patch):
    """Playwright acts on a control as soon as it is drawn, which may be before its page's scripts have run.

    The event then finds no listener. So every action first waits for its control's page to be loaded.
    """

    def patient(action):
        @wraps(action)
        def act(locator, *arguments, **options):
            locator.wait_for(state="attached", timeout=options.get("timeout"))
            locator.page.wait_for_load_state()
            return action(locator, *arguments, **options)

        return act

    for name in ACTIONS:
        patch.setattr(Locator, name, patient(getattr(Locator, name)))
    expect.set_options(timeout=PATIENCE_MS)


def find_chromium():
    names = [os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    return next((path for name in names if name and (path := shutil.which(name))), None)
