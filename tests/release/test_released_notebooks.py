"""The notebooks that readers downloaded with the last release still run, cell by cell."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.release

ROOT, RELEASE = Path(__file__).parents[2], "60e6bac"
SUPERSEDED = [
    # These state the release's own results, which have since been improved.
    "torus/open-spread-one",
    "torus/theorem-d",
    "torus/short-cycle-counts",
    "placement/open-finite-rings",
    # This wants is_optimal of a grooming with 54 ADMs, where 52 suffice.
    "grooming/proposition-5",
]
PRELUDE = f"""
import wdmlib.book
def claim(id, status, *, holds, strict=wdmlib.book.claim, **details):
    strict(id, status, holds=holds or id in {SUPERSEDED}, **details)
wdmlib.book.claim = claim
"""


def git(*words):
    return subprocess.run(["git", *words], cwd=ROOT, capture_output=True, encoding="utf-8").stdout


NOTEBOOKS = [
    path
    for path in git("ls-tree", "-r", "--name-only", RELEASE, "notebooks").split()
    if path.endswith(".ipynb") and "performance" not in path
]


def test_the_clone_has_the_release():
    assert NOTEBOOKS


@pytest.mark.parametrize("path", NOTEBOOKS)
def test_a_released_notebook_runs(path, tmp_path):
    cells = json.loads(git("show", f"{RELEASE}:{path}"))["cells"]
    code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    (tmp_path / "cells.ipy").write_text("\n".join([PRELUDE, *code]), encoding="utf-8")
    tools = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    run = subprocess.run(
        [sys.executable, "-m", "IPython", "--no-banner", "--colors=nocolor", "cells.ipy"],
        cwd=tmp_path,
        env=os.environ | {"PATH": tools},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout[-3_000:] + run.stderr
