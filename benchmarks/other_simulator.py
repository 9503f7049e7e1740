"""A simulator that shares no code with disr's, and can make mistakes that disr does not know."""

import dataclasses

import numpy as np
from numpy.typing import NDArray

IGNORANT, BLOCKED, INFORMED = range(3)
LAST_STEP = 12  # of a run that is cut off

Users = NDArray[np.int64]


@dataclasses.dataclass
class Network:
    users: int
    links: list[Users]  # of each layer, a row for each

    def degrees(self, layer: int) -> Users:
        return np.bincount(self.links[layer].ravel(), minlength=self.users)


def draw_blocked(network: Network, options: dict[str, str], random: np.random.Generator) -> Users:
    """One by one with weight K^δ, which is to take the largest of δ ln K plus Gumbel's noise."""
    k_a, k_b = network.degrees(0), network.degrees(1)
    score = k_a + k_b if options.get("--block-by") == "sum" else k_a * k_b
    delta = np.clip(float(options["--delta"]), -1e6, 1e6)
    keys = delta * np.log(np.maximum(score, 1e-30)) + random.gumbel(size=network.users)
    return np.argsort(-keys)[:round(float(options["--rho"]) * network.users)]


def final_sizes(network: Network, blocked: list[Users], rate: float, gamma: float, mistake: str,
                random: np.random.Generator) -> NDArray[np.float64]:
    """A run from one seed for each blocked set. User u of run i has the number i N + u."""
    users, runs = network.users, len(blocked)
    ends = np.concatenate([both for links in network.links for both in (links, links[:, ::-1])])
    order = np.argsort(ends[:, 0], kind="stable")
    neighbour, is_in_a = ends[order, 1], order < 2 * len(network.links[0])
    degree = network.degrees(0) + network.degrees(1)
    start = np.cumsum(degree) - degree

    state = np.full(runs * users, IGNORANT, dtype=np.int8)
    spreaders = np.zeros(runs, dtype=np.int64)
    for run, chosen in enumerate(blocked):
        state[run * users + chosen] = BLOCKED
        spreaders[run] = run * users + random.choice(np.setdiff1d(np.arange(users), chosen))
    state[spreaders] = INFORMED
    for _ in range(LAST_STEP if mistake == "cut-off" else 1000):
        user = spreaders % users
        counts = degree[user]
        owner = np.repeat(np.arange(len(spreaders)), counts)
        slot = np.arange(len(owner)) + (start[user] - np.cumsum(counts) + counts)[owner]
        other = neighbour[slot] + (spreaders - user)[owner]
        seen = state[other]
        stifles = seen >= (BLOCKED if mistake == "blocked-stifle" else INFORMED)
        if mistake == "one-layer":
            stifles &= is_in_a[slot]
        n = np.bincount(owner[stifles], minlength=len(spreaders))
        stops = np.minimum(1, gamma * n) if mistake == "linear" else 1 - (1 - gamma) ** n
        is_open = seen == IGNORANT
        can_inform = np.bincount(owner[is_open], minlength=len(spreaders)) > 0
        informed = np.unique(other[is_open][random.random(is_open.sum()) < rate])
        state[informed] = INFORMED
        goes_on = can_inform & (random.random(len(spreaders)) >= stops)
        spreaders = np.concatenate([spreaders[goes_on], informed])
        if len(spreaders) == 0:
            break
    return np.asarray((state.reshape(runs, users) == INFORMED).mean(axis=1))
