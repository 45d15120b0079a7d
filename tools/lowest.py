"""Prints each library at the lowest version that pyproject.toml allows, and what the tests need."""

import re
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
UNUSED = re.compile(r"mypy|ruff|import-linter|types-.*|.*-stubs|schemathesis")  # by these tests


def main() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for requirement in project["dependencies"] + project["optional-dependencies"]["server"]:
        if not (bound := re.match(r"([^<>=]+)>=([\w.]+)", requirement)):
            sys.exit(f"Give {requirement} a lower bound in pyproject.toml.")
        print(f"{bound[1]}=={bound[2]}")
    names = (re.split(r"[^\w-]", requirement)[0] for requirement in project["optional-dependencies"]["dev"])
    tools = {name for name in names if not UNUSED.fullmatch(name)}
    for pin in (ROOT / "requirements-dev.txt").read_text().splitlines():
        if pin.partition("==")[0] in tools:
            print(pin)


if __name__ == "__main__":
    main()
