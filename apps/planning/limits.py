"""Time and memory limits for a child of the web server. Nothing here imports Django or the engine."""

import os
import threading
import time

import psutil

GUARD_SECONDS = 0.1  # between two looks at a child's time and memory


def limit_this_process(seconds: float, memory_mb: int) -> None:
    """It must end even if the web server, which would kill it, is gone."""

    def guard() -> None:
        deadline, process = time.monotonic() + seconds, psutil.Process()
        while time.monotonic() < deadline and process.memory_info().rss <= memory_mb * 2**20:
            time.sleep(GUARD_SECONDS)
        os._exit(1)

    threading.Thread(target=guard, daemon=True).start()
