"""Builds and installs the wheel with no registry: its dependencies are borrowed from this environment."""

import json
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener
from zipfile import ZipFile

import pytest
from hatchling.builders.wheel import WheelBuilder

from tests.servers import clean_environment

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    [path] = WheelBuilder(str(ROOT)).build(
        directory=str(tmp_path_factory.mktemp("dist")), versions=["standard"]
    )
    return path


@pytest.fixture(scope="module")
def installed_jadwal(wheel, tmp_path_factory):
    home = tmp_path_factory.mktemp("venv")
    venv.create(home, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", home / "bin/python"]
    subprocess.run([*pip, "install", "--quiet", "--no-index", "--no-deps", wheel], check=True)
    # A folder named in a .pth file has its own .pth files ignored, so the checkout stays out of reach.
    [site_packages] = home.glob("lib/*/site-packages")
    (site_packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return home / "bin/jadwal"


def test_the_wheel_installs_two_packages_and_nothing_else(wheel):
    with ZipFile(wheel) as archive:
        folders = {name.partition("/")[0] for name in archive.namelist() if ".dist-info" not in name}

    assert folders == {"apps", "scheduler"}


def test_an_installed_copy_solves_an_example(installed_jadwal, tmp_path):
    command = [installed_jadwal, "solve", "itera", "--json"]

    result = json.loads(subprocess.check_output(command, cwd=tmp_path, env=clean_environment()))

    assert (result["status"], result["cost"]) == ("optimal", 5)


def test_an_installed_copy_serves_the_demo_from_any_folder(installed_jadwal, serve, tmp_path):
    (tmp_path / "apps").mkdir()
    (tmp_path / "apps/__init__.py").write_text("raise SystemExit('This is another project.')")

    server = serve("--demo", bare=True, command=[installed_jadwal], cwd=tmp_path)

    assert server.links["Head office"].startswith(f"{server.url}/account/link/")
    assert "<h1>Sign in</h1>" in server.fetch("/account/sign-in/")
    in_indonesian = Request(f"{server.url}/account/sign-in/", headers={"Accept-Language": "id"})
    with build_opener(ProxyHandler({})).open(in_indonesian) as response:
        assert "<h1>Masuk</h1>" in response.read().decode()
    assert server.fetch("/static/css/jadwal.css") == (ROOT / "static/css/jadwal.css").read_text()
