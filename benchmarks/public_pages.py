"""Many students at once on the demo's cached pages and feeds, over loopback.

Run it from the repository's root: python -m benchmarks.public_pages
"""

import asyncio
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit

import psutil

from tests.servers import Server

READERS, REQUESTS_EACH, LONGEST_SECONDS = 80, 50, 120
PAGES = ("", "year/2/", "lecturer/l62/timetable.ics", "timetable.ics")


async def read(port: int, paths: list[str]) -> list[float]:
    incoming, outgoing = await asyncio.open_connection("127.0.0.1", port)
    waits = []
    for number in range(REQUESTS_EACH):
        path, started = paths[number % len(paths)], time.perf_counter()
        outgoing.write(
            f"GET {path} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nAccept-Encoding: gzip\r\n\r\n".encode()
        )
        head = await incoming.readuntil(b"\r\n\r\n")
        assert head.startswith(b"HTTP/1.1 200"), head
        await incoming.readexactly(int(head.split(b"Content-Length: ")[1].split(b"\r")[0]))
        waits.append(time.perf_counter() - started)
    outgoing.close()
    return waits


async def crowd(port: int, paths: list[str]) -> list[float]:
    readers = asyncio.gather(*(read(port, paths) for _ in range(READERS)))
    return sorted(wait for waits in await asyncio.wait_for(readers, LONGEST_SECONDS) for wait in waits)


def measure(server: Server) -> None:
    paths = [urlsplit(server.links["Students"]).path + page for page in PAGES]
    for path in paths:
        server.fetch(path)
    web = psutil.Process(server.process.pid)
    used, started = sum(web.cpu_times()[:2]), time.perf_counter()
    waits = asyncio.run(crowd(server.port, paths))
    seconds, used = time.perf_counter() - started, sum(web.cpu_times()[:2]) - used
    print(f"{len(waits) / seconds:.0f} requests a second from {READERS} readers")
    print(f"{1000 * waits[len(waits) * 95 // 100]:.0f} ms at the 95th percentile")
    print(f"{1000 * used / len(waits):.2f} ms of the web process's CPU for each request")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        server = Server(Path(folder, "data"), Path(folder, "log"), "--demo")
        try:
            server.wait_until_ready()
            measure(server)
        finally:
            server.stop()


if __name__ == "__main__":
    main()
