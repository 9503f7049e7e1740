"""The paper's theory as a capable researcher would solve it, with NumPy and SciPy.

It is vectorised over all classes, uses the unknowns that stay small, takes the powers from one
table per layer, and stops on an event.
"""

import dataclasses
import itertools
import time
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.interpolate import BarycentricInterpolator
from scipy.optimize import brentq

Array = NDArray[np.float64]

# The limit of few seeds: at 1.05 times the threshold they add about 20 times their share to R.
SEEDS_PER_TAIL = 1 / 30


@dataclasses.dataclass(frozen=True)
class Method:
    name: str
    rtol: float
    atol: float


class Network:
    """P(k_A, k_B) as a full table, with what does not depend on the blocking worked out once."""

    def __init__(self, classes: Array) -> None:
        """`classes` has rows of k_A, k_B and P, for every pair of degrees in order."""
        self.degrees = [np.unique(classes[:, 0]), np.unique(classes[:, 1])]
        k_a, k_b, self.p = np.ascontiguousarray(classes.T)
        self.k = np.stack([k_a, k_b])
        self.mean = self.k @ self.p
        self.absent = k_a * k_b == 0
        self.log_product = np.log(np.where(self.absent, 1, k_a * k_b))
        self.moments = np.stack([
            k_a * (k_a - 1) / self.mean[0], k_a * k_b / self.mean[0],
            k_a * k_b / self.mean[1], k_b * (k_b - 1) / self.mean[1],
        ])

    def unblocked(self, rho: float, delta: float) -> Array:
        """P(k) b(k), for a ρ that blocks some but not all of the users with K > 0."""
        if delta == 0:
            return np.array(self.p * (1 - rho))
        hazard = np.where(self.absent, 0 if delta > 0 else np.inf, np.exp(delta * self.log_product))

        def excess(s: float) -> float:
            return float(self.p @ np.exp(-np.exp(s) * hazard)) - (1 - rho)

        at_one = np.log(-np.log(1 - rho))
        ends = sorted([at_one, at_one - delta * self.log_product[-1]])
        root = brentq(excess, ends[0] - 1, ends[1] + 1, xtol=1e-11)
        kept: Array = self.p * np.exp(-np.exp(root) * hazard)
        return kept

    def threshold(self, gamma: float, rho: float, delta: float) -> float:
        """β_c from the 2 × 2 form."""
        matrix = (self.moments @ self.unblocked(rho, delta)).reshape(2, 2)
        branching = float(np.linalg.eigvals(matrix).real.max())
        return 1 / (branching - 1 + gamma) if branching > 1 else np.inf


class Solver:
    def __init__(self, network: Network, gamma: float, rho: float, delta: float,
                 tail: float = 3e-7) -> None:
        """`tail` is the share of the users that the end of the rumor may leave uncounted."""
        self.network = network
        self.tail = tail
        self.seeds = SEEDS_PER_TAIL * tail
        self.gamma = gamma
        self.beta_c = network.threshold(gamma, rho, delta)
        self.kept = network.unblocked(rho, delta)
        self.e = network.k * self.kept / network.mean[:, None]
        self.own = np.maximum(network.k - 1, 0)
        self.other = network.k[::-1].copy()

    def ignorant(self, zeta: Array) -> Array:
        k_a, k_b = self.network.degrees
        return (1 - self.seeds) * np.outer(zeta[0] ** k_a, zeta[1] ** k_b).ravel()

    def final_size(self, beta: float, method: Method) -> float:
        lam = beta * self.gamma
        log_g = np.log1p(-self.gamma)
        u = self.e.sum(axis=1)

        def rates(_: float, y: Array) -> Array:
            zeta, spreading = 1 - y[:2], y[2:].reshape(2, -1)
            ignorant = self.ignorant(zeta)
            flux = lam * np.einsum("xk,xk->x", self.e, spreading)
            f = np.maximum(u - self.e @ ignorant, 0)[:, None]
            push = (flux / zeta)[:, None]
            a, c = self.own * f, self.other * f[::-1]
            both = a + c
            n = 1 + both - (a * f + c * f[::-1]) / (both + 1e-300)
            gain = ignorant * (self.own * (push / zeta[:, None])
                               + self.other * (push[::-1] / zeta[:, None]))
            loss = 1 - (1 - lam) * np.exp(n * log_g)
            return np.concatenate([flux, (gain - loss * spreading).ravel()])

        # The tail decays about as fast as the rumor grew.
        decay = self.gamma * min(1.0, beta / self.beta_c - 1)

        def died_out(_: float, y: Array) -> float:
            flux = lam * np.einsum("xk,xk->x", self.e, y[2:].reshape(2, -1))
            slope = self.network.k @ (self.kept * self.ignorant(1 - y[:2]))
            return float(slope @ flux) / decay - self.tail

        event: Any = died_out
        event.terminal, event.direction = True, -1
        start = np.concatenate([np.zeros(2), np.full(self.e.size, self.seeds)])
        solution = solve_ivp(rates, (0, 1e6), start, method=method.name, rtol=method.rtol,
                             atol=method.atol, events=event, t_eval=[])
        return float(self.kept @ (1 - self.ignorant(1 - solution.y_events[0][0][:2])))

    def curve(self, betas: Array, method: Method, tolerance: float) -> Array:
        """disr's interpolation for rising β above β_c: Leja points in the same variable, four at a
        time, until the last four together change nothing by more than 0.3 tolerances."""
        distance = betas / self.beta_c - 1
        x = np.arcsinh(distance / 1.2)
        score = x * np.clip((distance / 0.1) ** 3, 0.01, 1)
        score[-1] *= 1e100
        nodes, sizes, guess = [0.0], [0.0], np.zeros_like(x)
        changes: list[float] = []
        while len(changes) < 12 or len(changes) % 4 or sum(changes[-4:]) > 0.3 * tolerance:
            best = int(np.argmax(score))
            if score[best] == 0:
                break
            score *= np.abs(x - x[best])
            nodes.append(x[best])
            sizes.append(self.final_size(betas[best], method))
            earlier, guess = guess, BarycentricInterpolator(nodes, sizes)(x)
            changes.append(float(np.max(np.abs(guess - earlier))))
        return np.asarray(guess)

    def fastest_method(self, betas: Array, reference: Array, tolerance: float) -> Method:
        """The quickest setting that meets the tolerance at these points.

        The implicit methods are left out: they would factor a dense matrix of thousands of rows.
        """
        timed = []
        for name, atol in itertools.product(("RK23", "RK45", "DOP853"), (1e-8, 1e-10, 1e-12)):
            for rtol in (1e-3, 1e-4, 1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 1e-8):
                method = Method(name, rtol, atol)
                started = time.perf_counter()
                if all(abs(self.final_size(beta, method) - size) <= tolerance
                       for beta, size in zip(betas, reference)):
                    timed.append((time.perf_counter() - started, method))
                    break
        return min(timed, key=lambda entry: entry[0])[1]
