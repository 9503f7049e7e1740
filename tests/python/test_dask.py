"""The example for Dask, on workers in processes of their own, on the loopback address."""

import io
import pathlib
import runpy

import pandas as pd
import pytest

EXAMPLE = pathlib.Path(__file__).parents[2] / "examples" / "dask_scan.py"


@pytest.fixture(scope="module")
def serial():
    example = runpy.run_path(str(EXAMPLE))
    return pd.concat(example["scan"](example["draw_network"](seed)) for seed in range(20))


def test_the_example_prints_what_one_process_finds(script, serial):
    printed, _ = script(
        f"import subprocess, sys; subprocess.run([sys.executable, {str(EXAMPLE)!r}], check=True)")
    table = pd.read_csv(io.StringIO(printed), sep=r"\s+", skiprows=2, names=["mean", "std"])
    expected = serial.groupby("delta")["gain"].agg(["mean", "std"])
    assert table.to_numpy() == pytest.approx(expected.to_numpy(), abs=1e-6)
    assert table["mean"].is_monotonic_increasing and (table["std"] > 0).all()


def test_a_network_travels_between_the_client_and_both_workers(script, serial):
    printed, _ = script(f"""
import runpy, distributed
example = runpy.run_path({str(EXAMPLE)!r})
with distributed.LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address=None) as cluster:
    with distributed.Client(cluster) as client:
        first, second = client.nthreads()
        network = client.submit(example["draw_network"], 0, workers=first)
        there = client.submit(example["scan"], network, workers=second).result()
        again = client.submit(example["scan"], network.result(), workers=first).result()
print(*there["beta_c"], *again["beta_c"])
""")
    assert [float(word) for word in printed.split()] == 2 * list(serial["beta_c"][:7])
