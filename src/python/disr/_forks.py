"""Makes os.fork wait for the calls that other threads have under way.

libxml2, iconv and OpenBLAS take locks, and a child would inherit one that nobody is left to open.
"""

import contextlib
import os
import threading
from collections.abc import Iterator


class _Gate:
    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self._changed = threading.Condition()
        self._calls = 0
        self._forks = 0

    def before_fork(self) -> None:
        with self._changed:
            self._forks += 1
            self._changed.wait_for(lambda: self._calls == 0)

    def after_fork(self) -> None:
        with self._changed:
            self._forks -= 1
            self._changed.notify_all()

    @contextlib.contextmanager
    def call(self) -> Iterator[None]:
        """A fork that is waiting goes first, or a busy thread would put it off for ever."""
        with self._changed:
            self._changed.wait_for(lambda: self._forks <= 0)
            self._calls += 1
        try:
            yield
        finally:
            with self._changed:
                self._calls -= 1
                self._changed.notify_all()


_GATE = _Gate()
os.register_at_fork(
    before=_GATE.before_fork, after_in_parent=_GATE.after_fork, after_in_child=_GATE.reset
)
delaying_forks = _GATE.call
