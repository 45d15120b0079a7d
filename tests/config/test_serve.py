import resource
import signal
import subprocess
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import psutil
import pytest

from tests.servers import JADWAL, clean_environment, is_alive, wait_for


def find_children(server):
    return psutil.Process(server.process.pid).children(recursive=True)


@pytest.mark.parametrize("stop_signal", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_the_server_and_its_worker_quietly(serve, stop_signal):
    server = serve(bare=stop_signal == signal.SIGINT)
    [worker] = find_children(server)

    server.process.send_signal(stop_signal)

    assert (server.process.wait(20), is_alive(worker)) == (0, False)
    assert server.output.splitlines() == [
        f"Starting Jadwal with its data in {server.data_dir}",
        f"Jadwal is ready at {server.url}/ (Ctrl-C stops it)",
        f"First start: {server.links['First start']}",
        "Jadwal has stopped.",
    ]


def test_a_killed_server_leaves_no_worker_and_starts_again(serve):
    server = serve()
    [worker] = find_children(server)

    server.process.kill()

    wait_for(lambda: not is_alive(worker))
    assert serve().fetch("/healthz") == "ok\n"


def test_a_killed_worker_is_replaced(serve):
    server = serve()
    [worker] = find_children(server)

    worker.kill()

    wait_for(lambda: set(find_children(server)) - {worker})
    assert "The worker ended with code -9. Starting another." in server.output


def test_two_servers_cannot_share_a_data_folder(serve):
    folder = serve().data_dir

    second = subprocess.run(
        [*JADWAL, "serve", "--port", "0", "--data-dir", folder],
        capture_output=True,
        text=True,
        env=clean_environment(),
        timeout=60,
    )

    message = f"jadwal: Another Jadwal is using {folder}. Stop it, or choose another --data-dir.\n"
    assert (second.returncode, second.stderr) == (2, message)


def test_it_holds_two_hundred_browsers_and_refuses_an_outsize_request_unread(serve, settings):
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    with ExitStack() as stack:
        stack.callback(resource.setrlimit, resource.RLIMIT_NOFILE, (soft, hard))
        resource.setrlimit(resource.RLIMIT_NOFILE, (256, hard))  # the server inherits what macOS gives
        server = serve()
        resource.setrlimit(resource.RLIMIT_NOFILE, (2048, hard))
        held = [HTTPConnection("127.0.0.1", server.port, timeout=30) for _ in range(200 * 6)]
        for connection in held:
            stack.enter_context(closing(connection)).connect()

        held[-1].request("GET", "/healthz")
        assert held[-1].getresponse().read() == b"ok\n"
        held[0].request("POST", "/", headers={"Content-Length": settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1})
        assert held[0].getresponse().status == 413
