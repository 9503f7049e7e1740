"""Scans the threshold over δ on many random networks, which Dask shares out among its workers.

    python examples/dask_scan.py                    on this machine
    python examples/dask_scan.py tcp://HOST:8786    on a cluster whose workers have disr
"""

import sys

import networkx as nx
import pandas as pd
from distributed import Client, LocalCluster

import disr


def draw_network(seed: int) -> disr.Network:
    return disr.Network.from_graphs(nx.barabasi_albert_graph(1000, 3, seed),
                                    nx.gnm_random_graph(1000, 3000, seed))


def scan(network: disr.Network) -> pd.DataFrame:
    # Dask already keeps every core busy.
    return disr.threshold(network, theory="graph", rho=0.2, delta=range(-2, 5), threads=1)


def scan_all(client: Client, count: int) -> pd.DataFrame:
    networks = client.map(draw_network, range(count))
    tables = client.gather(client.map(scan, networks))
    return pd.concat(tables, keys=range(count), names=["network", "row"])


if __name__ == "__main__":
    scheduler = sys.argv[1] if len(sys.argv) > 1 else None
    with Client(scheduler or LocalCluster(host="127.0.0.1", dashboard_address=None)) as client:
        print(scan_all(client, 20).groupby("delta")["gain"].agg(["mean", "std"]))
