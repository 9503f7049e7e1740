"""R(∞) against β from NumPy arrays, through ctypes and the installed libdisr."""

import ctypes
import math

import numpy as np
from numpy.typing import NDArray

libdisr = ctypes.CDLL("libdisr.so.1")


class Error(ctypes.Structure):
    _fields_ = [("status", ctypes.c_int), ("message", ctypes.c_char * 1024)]


class Model(ctypes.Structure):
    """The first members of disr_model. `size` says so, and the rest keep their defaults."""

    _fields_ = [("size", ctypes.c_size_t)] + [
        (name, ctypes.c_double) for name in ("gamma", "rho", "delta")
    ]


def call(name: str, *arguments: object) -> None:
    """Calls a function that returns a status, passing arrays by their address."""
    error = Error()
    passed = [a.ctypes if isinstance(a, np.ndarray) else a for a in arguments]
    if getattr(libdisr, name)(*passed, ctypes.byref(error)) != 0:
        raise RuntimeError(error.message.decode())


def curve(p: NDArray[np.float64], beta: NDArray[np.float64], gamma: float = 0.5,
          rho: float = 0, delta: float = 0) -> NDArray[np.float64]:
    """R(∞) at each β, where p[k_A, k_B] is the joint degree distribution."""
    k_a, k_b = np.indices(p.shape, dtype=np.uint32)
    weights = np.ascontiguousarray(p, dtype=np.float64)
    beta = np.ascontiguousarray(beta, dtype=np.float64)
    r_inf = np.empty_like(beta)
    model = Model(ctypes.sizeof(Model), gamma, rho, delta)
    network, solver = ctypes.c_void_p(), ctypes.c_void_p()
    try:
        call("disr_distribution_from_table", ctypes.c_size_t(p.size), k_a, k_b, weights,
             ctypes.byref(network))
        call("disr_solver_new", network, ctypes.byref(model), ctypes.byref(solver))
        call("disr_solver_curve", solver, ctypes.c_size_t(beta.size), beta, r_inf)
    finally:
        libdisr.disr_solver_free(solver)
        libdisr.disr_distribution_free(network)
    return r_inf


if __name__ == "__main__":
    poisson = np.array([math.exp(-10) * 10**k / math.factorial(k) for k in range(45)])
    print(curve(np.outer(poisson, poisson), np.array([0.04, 0.1026, 0.3])))
