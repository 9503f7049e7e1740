"""How far a rumor spreads on a two-layer network when some users are blocked.

Each function is the command of the same name, and returns its rows as a pandas DataFrame. Its
keywords are the command's long options, and None leaves one at its default.

>>> import disr
>>> network = disr.Network.from_layers("poisson:10", "poisson:10")
>>> disr.curve(network, beta=0.1026)["r_inf"].round(4).tolist()
[0.2658]
"""

from ._commands import (
    block,
    compare,
    curve,
    describe,
    evolve,
    fit,
    plan,
    risk,
    simulate,
    spectrum,
    threshold,
)
from ._library import lib as _lib
from ._messages import InputError, Note, ResultWarning, SolverError
from ._network import Network
from ._plot import plot

__version__: str = _lib.disr_version().decode()

__all__ = [
    "InputError",
    "Network",
    "Note",
    "ResultWarning",
    "SolverError",
    "block",
    "compare",
    "curve",
    "describe",
    "evolve",
    "fit",
    "plan",
    "plot",
    "risk",
    "simulate",
    "spectrum",
    "threshold",
]
