"""The shared acceptance suites, run from outside through the installed command."""

import subprocess
import sys

import pytest

from support import SHARED, needs_shared


@needs_shared
@pytest.mark.parametrize("suite", ["papers", "hard_fits", "public_data"])
def test_the_suite_holds_in_full(suite):
    done = subprocess.run([sys.executable, SHARED / "acceptance" / "run.py", suite], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
