"""A function for each command. `disr COMMAND --help` and docs/commands.md explain the keywords."""

import os
import tempfile
from collections.abc import Hashable, Iterable
from typing import Any, Optional, Union

import pandas as pd

from ._arguments import Numbers, Path, Words
from ._messages import InputError, warn
from ._network import Network
from ._scores import Scores
from ._study import run_study

Users = Union[Iterable[Hashable], pd.DataFrame, Path, None]


def _run(
    command: str, arguments: dict[str, Any], alias: tuple[str, str] = ("", "")
) -> pd.DataFrame:
    """In messages, the first text of `alias` gives way to the second."""
    options = dict(arguments)
    network, quiet = options.pop("network"), bool(options.pop("quiet"))
    if not isinstance(network, Network):
        raise InputError(
            f"network: this {type(network).__name__} is no disr.Network; make one with "
            "Network.from_graphs, from_layers, from_degrees or read"
        )
    if network.labels and options.get("users") is not None:
        raise InputError("users: a graph has its own; leave it out, or give it to Network.read")
    options.update((name, x) for name, x in network._options.items() if options.get(name) is None)
    notes: list[Warning] = []
    try:
        table = run_study(command, network._parts, options, notes, quiet)
    except InputError as error:
        raise InputError(str(error).replace(*alias)) from None
    warn((type(note)(str(note).replace(*alias)) for note in notes), quiet)
    return table


def _run_on_file(command: str, arguments: dict[str, Any]) -> pd.DataFrame:
    options = dict(arguments)
    observed = options.pop("observed")
    if isinstance(observed, pd.Series):
        observed = observed.to_frame(observed.name if isinstance(observed.name, str) else "new")
    if not isinstance(observed, pd.DataFrame):
        return _run(command, {**options, "file": observed})
    # The library's reader knows what the columns may be called. An index without a name may hold
    # the times, but would change the numbers by which the caller means the columns.
    has_index = any(observed.index.names) or isinstance(observed.index, pd.DatetimeIndex)
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "table")
        observed.to_csv(path, index=has_index or options["columns"] is None)
        return _run(command, {**options, "file": path}, (path, "the table"))


def curve(
    network: Network,
    *,
    beta: Numbers = None,
    lambda_: Numbers = None,
    theory: Words = None,
    mean_degree_a: Numbers = None,
    alpha_a: Numbers = None,
    kmin_a: Numbers = None,
    kmax_a: Numbers = None,
    mean_degree_b: Numbers = None,
    alpha_b: Numbers = None,
    kmin_b: Numbers = None,
    kmax_b: Numbers = None,
    rs: Numbers = None,
    shared_users: Numbers = None,
    time: Words = None,
    gamma: Numbers = None,
    forget: Numbers = None,
    layer_ratio: Numbers = None,
    seed_fraction: Numbers = None,
    block_in: Words = None,
    rho: Numbers = None,
    delta: Numbers = None,
    block_by: Words = None,
    block_at: Numbers = None,
    stifling: Optional[str] = None,
    scores: Scores = None,
    blocked: Users = None,
    sources: Users = None,
    by_layer: bool = False,
    users: Optional[int] = None,
    runs: Optional[int] = None,
    networks: Optional[int] = None,
    seed: Optional[int] = None,
    tolerance: Optional[float] = None,
    method: Optional[str] = None,
    no_compress: bool = False,
    no_interpolate: bool = False,
    no_clusters: bool = False,
    no_check: bool = False,
    kernels: Optional[str] = None,
    threads: Optional[int] = None,
    simulate: bool = False,
    simulated_points: Optional[int] = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """The final size R(∞) against β. Without `beta`, it picks a range that shows the transition.

    `simulate=True` adds simulated points for `plot`, whose rows are in `attrs["simulated"]`.

    >>> network = Network.from_layers("regular:3", "regular:3")
    >>> curve(network, beta=[0.1, 1], theory="exact")["r_inf"].gt(0).tolist()
    [False, True]
    """
    return _run("curve", locals())


def threshold(
    network: Network,
    *,
    theory: Words = None,
    mean_degree_a: Numbers = None,
    alpha_a: Numbers = None,
    kmin_a: Numbers = None,
    kmax_a: Numbers = None,
    mean_degree_b: Numbers = None,
    alpha_b: Numbers = None,
    kmin_b: Numbers = None,
    kmax_b: Numbers = None,
    rs: Numbers = None,
    shared_users: Numbers = None,
    time: Words = None,
    gamma: Numbers = None,
    forget: Numbers = None,
    layer_ratio: Numbers = None,
    block_in: Words = None,
    rho: Numbers = None,
    delta: Numbers = None,
    block_by: Words = None,
    stifling: Optional[str] = None,
    scores: Scores = None,
    blocked: Users = None,
    users: Optional[int] = None,
    runs: Optional[int] = None,
    networks: Optional[int] = None,
    seed: Optional[int] = None,
    tolerance: Optional[float] = None,
    method: Optional[str] = None,
    no_compress: bool = False,
    no_interpolate: bool = False,
    no_clusters: bool = False,
    kernels: Optional[str] = None,
    threads: Optional[int] = None,
    simulate: bool = False,
    simulated_points: Optional[int] = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """The outbreak threshold β_c, and how much blocking raises it. `simulate` is as in `curve`.

    >>> threshold(Network.from_layers("regular:3"), gamma=1)["beta_c"].round(6).tolist()
    [0.5]
    """
    return _run("threshold", locals())


def spectrum(
    network: Network,
    *,
    beta: Numbers = None,
    lambda_: Numbers = None,
    theory: Words = None,
    mean_degree_a: Numbers = None,
    alpha_a: Numbers = None,
    kmin_a: Numbers = None,
    kmax_a: Numbers = None,
    mean_degree_b: Numbers = None,
    alpha_b: Numbers = None,
    kmin_b: Numbers = None,
    kmax_b: Numbers = None,
    rs: Numbers = None,
    shared_users: Numbers = None,
    time: Words = None,
    gamma: Numbers = None,
    forget: Numbers = None,
    layer_ratio: Numbers = None,
    block_in: Words = None,
    rho: Numbers = None,
    delta: Numbers = None,
    block_by: Words = None,
    stifling: Optional[str] = None,
    scores: Scores = None,
    blocked: Users = None,
    tolerance: Optional[float] = None,
    method: Optional[str] = None,
    no_compress: bool = False,
    no_clusters: bool = False,
    kernels: Optional[str] = None,
    threads: Optional[int] = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """The leading eigenvalue against β: `nu` in the ebcm theory, and `r0` in the others.

    >>> network = Network.from_layers("regular:3")
    >>> spectrum(network, beta=0.25, gamma=1, theory="exact")["r0"].round(6).tolist()
    [0.5]
    """
    return _run("spectrum", locals())


def evolve(
    network: Network,
    *,
    beta: Numbers = None,
    lambda_: Numbers = None,
    theory: Words = None,
    mean_degree_a: Numbers = None,
    alpha_a: Numbers = None,
    kmin_a: Numbers = None,
    kmax_a: Numbers = None,
    mean_degree_b: Numbers = None,
    alpha_b: Numbers = None,
    kmin_b: Numbers = None,
    kmax_b: Numbers = None,
    rs: Numbers = None,
    shared_users: Numbers = None,
    time: Words = None,
    gamma: Numbers = None,
    forget: Numbers = None,
    layer_ratio: Numbers = None,
    seed_fraction: Numbers = None,
    block_in: Words = None,
    rho: Numbers = None,
    delta: Numbers = None,
    block_by: Words = None,
    block_at: Numbers = None,
    stifling: Optional[str] = None,
    scores: Scores = None,
    blocked: Users = None,
    sources: Users = None,
    times: Numbers = None,
    users: Optional[int] = None,
    runs: Optional[int] = None,
    networks: Optional[int] = None,
    seed: Optional[int] = None,
    tolerance: Optional[float] = None,
    no_compress: bool = False,
    no_clusters: bool = False,
    no_check: bool = False,
    kernels: Optional[str] = None,
    threads: Optional[int] = None,
    simulate: bool = False,
    simulated_points: Optional[int] = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """The shares of blocked, ignorant, spreading and stifling users over time.

    `simulate=True` adds the mean of simulated runs, as for `curve`.

    >>> network = Network.from_layers("poisson:5")
    >>> evolve(network, beta=1, seed_fraction=0.01, times=0)["spreader"].round(6).tolist()
    [0.01]
    """
    return _run("evolve", locals())


def describe(
    network: Network,
    *,
    mean_degree_a: Numbers = None,
    alpha_a: Numbers = None,
    kmin_a: Numbers = None,
    kmax_a: Numbers = None,
    mean_degree_b: Numbers = None,
    alpha_b: Numbers = None,
    kmin_b: Numbers = None,
    kmax_b: Numbers = None,
    rs: Numbers = None,
    shared_users: Numbers = None,
    block_in: Words = None,
    rho: Numbers = None,
    delta: Numbers = None,
    block_by: Words = None,
    scores: Scores = None,
    classes: bool = False,
    threads: Optional[int] = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """What the network holds. With `classes=True`, P(k) and who is blocked.

    >>> describe(Network.from_degrees([2, 4], [1, 3]))["mean_a"].tolist()
    [3.0]
    """
    return _run("describe", locals())


def plan(
    network: Network,
    *,
    beta: Numbers = None,
    lambda_: Numbers = None,
    theory: Words = None,
    mean_degree_a: Numbers = None,
    alpha_a: Numbers = None,
    kmin_a: Numbers = None,
    kmax_a: Numbers = None,
    mean_degree_b: Numbers = None,
    alpha_b: Numbers = None,
    kmin_b: Numbers = None,
    kmax_b: Numbers = None,
    rs: Numbers = None,
    shared_users: Numbers = None,
    time: Words = None,
    gamma: Numbers = None,
    forget: Numbers = None,
    layer_ratio: Numbers = None,
    seed_fraction: Numbers = None,
    block_in: Words = None,
    delta: Numbers = None,
    block_by: Words = None,
    stifling: Optional[str] = None,
    scores: Scores = None,
    sources: Users = None,
    target: Optional[float] = None,
    tolerance: Optional[float] = None,
    no_compress: bool = False,
    no_clusters: bool = False,
    no_check: bool = False,
    kernels: Optional[str] = None,
    threads: Optional[int] = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """The least share of blocked users that keeps R(∞) at or below `target`.

    >>> plan(Network.from_layers("regular:3"), beta=1, gamma=1)["rho"].round(3).tolist()
    [0.5]
    """
    return _run("plan", locals())


def risk(
    network: Network,
    *,
    beta: Numbers = None,
    lambda_: Numbers = None,
    theory: Words = None,
    mean_degree_a: Numbers = None,
    alpha_a: Numbers = None,
    kmin_a: Numbers = None,
    kmax_a: Numbers = None,
    mean_degree_b: Numbers = None,
    alpha_b: Numbers = None,
    kmin_b: Numbers = None,
    kmax_b: Numbers = None,
    rs: Numbers = None,
    shared_users: Numbers = None,
    time: Words = None,
    gamma: Numbers = None,
    forget: Numbers = None,
    layer_ratio: Numbers = None,
    seed_fraction: Numbers = None,
    block_in: Words = None,
    rho: Numbers = None,
    delta: Numbers = None,
    block_by: Words = None,
    block_at: Numbers = None,
    stifling: Optional[str] = None,
    scores: Scores = None,
    blocked: Users = None,
    sources: Users = None,
    tolerance: Optional[float] = None,
    no_compress: bool = False,
    no_clusters: bool = False,
    no_check: bool = False,
    kernels: Optional[str] = None,
    threads: Optional[int] = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """Each user's chance to be reached and to start an outbreak, the most exposed first.

    A degree distribution has a row for each class.

    >>> star = Network.from_graphs([("hub", leaf) for leaf in range(9)])
    >>> risk(star, beta=1, seed_fraction=0.1, quiet=True)["user"][0]
    'hub'
    """
    return _run("risk", locals())


def block(
    network: Network,
    *,
    beta: Numbers = None,
    lambda_: Numbers = None,
    theory: Words = None,
    rs: Numbers = None,
    time: Words = None,
    gamma: Numbers = None,
    forget: Numbers = None,
    layer_ratio: Numbers = None,
    seed_fraction: Numbers = None,
    rho: Numbers = None,
    block_at: Numbers = None,
    stifling: Optional[str] = None,
    blocked: Users = None,
    sources: Users = None,
    target: Optional[float] = None,
    count: Optional[int] = None,
    keep: Users = None,
    tolerance: Optional[float] = None,
    no_compress: bool = False,
    no_clusters: bool = False,
    no_check: bool = False,
    kernels: Optional[str] = None,
    threads: Optional[int] = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """Whom to block, most important first, for a budget of `count`, `rho` or `target`.

    The result's `attrs["summary"]` holds the figures of the note, in a dict for each setting.

    >>> star = Network.from_graphs([("hub", leaf) for leaf in range(9)])
    >>> block(star, beta=1, count=1, seed_fraction=0.2, quiet=True)["user"].tolist()
    ['hub']
    """
    return _run("block", locals())


def simulate(
    network: Network,
    *,
    beta: Numbers = None,
    lambda_: Numbers = None,
    mean_degree_a: Numbers = None,
    alpha_a: Numbers = None,
    kmin_a: Numbers = None,
    kmax_a: Numbers = None,
    mean_degree_b: Numbers = None,
    alpha_b: Numbers = None,
    kmin_b: Numbers = None,
    kmax_b: Numbers = None,
    rs: Numbers = None,
    shared_users: Numbers = None,
    time: Words = None,
    gamma: Numbers = None,
    forget: Numbers = None,
    layer_ratio: Numbers = None,
    seed_fraction: Numbers = None,
    block_in: Words = None,
    rho: Numbers = None,
    delta: Numbers = None,
    block_by: Words = None,
    block_at: Numbers = None,
    stifling: Optional[str] = None,
    scores: Scores = None,
    blocked: Users = None,
    sources: Users = None,
    times: Numbers = None,
    users: Optional[int] = None,
    runs: Optional[int] = None,
    networks: Optional[int] = None,
    seed: Optional[int] = None,
    per_run: bool = False,
    per_user: bool = False,
    variability_peak: bool = False,
    threads: Optional[int] = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """Monte Carlo, on the graph or on one of `users` users that is drawn from the degrees.

    >>> pair = Network.from_graphs([("ann", "bo")])
    >>> simulate(pair, lambda_=1, runs=10)["r_mean"].tolist()
    [1.0]
    """
    return _run("simulate", locals())


def compare(
    observed: Union[pd.DataFrame, Path],
    /,
    network: Network,
    *,
    beta: Numbers = None,
    lambda_: Numbers = None,
    theory: Words = None,
    mean_degree_a: Numbers = None,
    alpha_a: Numbers = None,
    kmin_a: Numbers = None,
    kmax_a: Numbers = None,
    mean_degree_b: Numbers = None,
    alpha_b: Numbers = None,
    kmin_b: Numbers = None,
    kmax_b: Numbers = None,
    rs: Numbers = None,
    shared_users: Numbers = None,
    time: Words = None,
    gamma: Numbers = None,
    forget: Numbers = None,
    layer_ratio: Numbers = None,
    seed_fraction: Numbers = None,
    block_in: Words = None,
    rho: Numbers = None,
    delta: Numbers = None,
    block_by: Words = None,
    block_at: Numbers = None,
    stifling: Optional[str] = None,
    scores: Scores = None,
    blocked: Users = None,
    sources: Users = None,
    users: Optional[int] = None,
    runs: Optional[int] = None,
    seed: Optional[int] = None,
    encoding: Optional[str] = None,
    columns: Union[str, dict[str, Union[str, int]], None] = None,
    against: Optional[str] = None,
    average: Optional[str] = None,
    allow: Optional[float] = None,
    tolerance: Optional[float] = None,
    no_compress: bool = False,
    no_clusters: bool = False,
    kernels: Optional[str] = None,
    threads: Optional[int] = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """Does a simulator's output, a DataFrame or a file, agree with theory?

    The result's `attrs["disagrees"]` is the verdict on the whole, and `attrs["verdict"]` says it
    in a line.

    >>> network = Network.from_layers("poisson:5")
    >>> runs = simulate(network, beta=1, runs=200, per_run=True)
    >>> compare(runs, network, theory="exact", quiet=True)["verdict"].tolist()
    ['agrees']
    """
    return _run_on_file("compare", locals())


def fit(
    observed: Union[pd.DataFrame, "pd.Series[Any]", Path],
    /,
    network: Network,
    *,
    beta: Numbers = None,
    lambda_: Numbers = None,
    theory: Words = None,
    mean_degree_a: Numbers = None,
    alpha_a: Numbers = None,
    kmin_a: Numbers = None,
    kmax_a: Numbers = None,
    mean_degree_b: Numbers = None,
    alpha_b: Numbers = None,
    kmin_b: Numbers = None,
    kmax_b: Numbers = None,
    rs: Numbers = None,
    shared_users: Numbers = None,
    time: Words = None,
    gamma: Numbers = None,
    forget: Numbers = None,
    layer_ratio: Numbers = None,
    block_in: Words = None,
    rho: Numbers = None,
    delta: Numbers = None,
    block_by: Words = None,
    block_at: Numbers = None,
    stifling: Optional[str] = None,
    scores: Scores = None,
    blocked: Users = None,
    sources: Users = None,
    times: Numbers = None,
    vary: Words = None,
    forecast: bool = False,
    users: Optional[int] = None,
    runs: Optional[int] = None,
    seed: Optional[int] = None,
    encoding: Optional[str] = None,
    columns: Union[str, dict[str, Union[str, int]], None] = None,
    bin: Union[str, float, None] = None,
    tolerance: Optional[float] = None,
    no_compress: bool = False,
    no_clusters: bool = False,
    kernels: Optional[str] = None,
    threads: Optional[int] = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """The parameters that explain counts over time, with 95% intervals.

    The counts are a file, a DataFrame, or a Series of new users whose index holds the times.
    With `forecast=True` the rows are the fitted course and its band, in users.

    >>> network = Network.from_layers("poisson:5")
    >>> course = evolve(network, beta=0.8, seed_fraction=0.02, theory="exact", times=range(30))
    >>> found = fit(course[["t", "new"]], network, users=2000, vary="beta", quiet=True)
    >>> bool(found["low"][0] < 0.8 < found["high"][0])
    True
    """
    return _run_on_file("fit", locals())
