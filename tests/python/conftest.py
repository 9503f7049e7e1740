import io
import os
import pathlib
import subprocess
import sys

import pandas as pd
import pytest

ROOT = pathlib.Path(__file__).parents[2]

# Dask and networkx set off deprecations of their own, so a script fails only on the package's.
STRICT = """import warnings
for kind in DeprecationWarning, FutureWarning:
    warnings.filterwarnings("error", category=kind, module="disr")
"""


def pytest_configure(config):
    """Any warning fails a test, except the package's own, which are part of its results."""
    for rule in ("error", "ignore::disr.Note", "ignore::disr.ResultWarning"):
        config.addinivalue_line("filterwarnings", rule)


@pytest.fixture
def examples(monkeypatch):
    monkeypatch.chdir(ROOT / "inputs" / "examples")


@pytest.fixture
def program():
    def run(arguments):
        command = [os.environ["DISR_PROGRAM"], *arguments.split()]
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode in (0, 1), done.stderr
        return pd.read_csv(io.StringIO(done.stdout))

    return run


@pytest.fixture
def script():
    """Runs Python in a process of its own, and returns what it printed."""

    def run(source):
        environment = {**os.environ, "PYTHONPATH": str(ROOT / "src" / "python")}
        done = subprocess.run(
            [sys.executable, "-c", STRICT + source],
            capture_output=True, env=environment, timeout=120,
        )
        assert done.returncode == 0, done.stderr.decode()
        return done.stdout.decode().strip(), done.stderr.decode()

    return run
