"""Every mutant of the small library is caught by a claim, or is on record as equivalent."""

import subprocess
import sys

import pytest

from wdmlib.book.claims import PAPERS

pytestmark = pytest.mark.release


@pytest.mark.parametrize("paper", PAPERS)
def test_claims_catch_the_mutants(root, paper):
    command = [sys.executable, "-m", "tests.release.mutants", paper]
    run = subprocess.run(command, cwd=root, capture_output=True, text=True)
    print(run.stdout)  # the report, which make release-check shows whether or not this passes
    assert run.returncode == 0, run.stderr
