"""Calling the library: errors, ownership, Ctrl-C and the progress bar."""

import contextlib
import ctypes
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, Optional, TypeVar

from ._forks import delaying_forks
from ._library import NoteFunction, disr_error, lib
from ._messages import InputError, exception, warning

_Result = TypeVar("_Result")

_POLL_SECONDS = 0.1
_BAR_DELAY_SECONDS = 1.0
_CANCEL_SECONDS = 0.5


def call(function: Any, *arguments: object) -> None:
    """Calls a function that ends in a disr_error. ctypes releases the interpreter lock."""
    error = disr_error()
    if function(*arguments, error) != 0:
        raise exception(error, of_study=function.__name__.startswith("disr_study_"))


class Handle:
    """An object that the library made. It is freed when nothing, and so no call, refers to it."""

    def __init__(self, free: Any, make: Any, *arguments: object) -> None:
        self._free = free
        self._as_parameter_ = ctypes.c_void_p()
        call(make, *arguments, self._as_parameter_)

    def __del__(self) -> None:
        self._free(self._as_parameter_)

    @property
    def address(self) -> Optional[int]:
        return self._as_parameter_.value


def encode(text: str, keyword: str) -> bytes:
    try:
        data = text.encode(errors="surrogateescape")
    except UnicodeError:
        data = b"\0"
    if b"\0" in data:
        raise InputError(f"{keyword}: {text!r} has a character that is not text; remove it")
    return data


def note_collector(notes: list[Warning]) -> Any:
    """A disr_note_function, which the caller keeps for as long as the library may call it."""
    return NoteFunction(lambda _, text: notes.append(warning(text)))


@contextlib.contextmanager
def _progress_bar() -> Iterator[Any]:
    try:
        from tqdm.auto import tqdm
    except ImportError:
        yield None
        return
    with tqdm(total=1, desc="disr", leave=False, bar_format="{l_bar}{bar}| {remaining}") as bar:
        yield bar


def _wait(finished: threading.Event, shown: Optional[Handle]) -> None:
    bar_due = time.monotonic() + _BAR_DELAY_SECONDS
    while not finished.wait(_POLL_SECONDS):
        if shown is not None and time.monotonic() > bar_due:
            with _progress_bar() as bar:
                while not finished.wait(_POLL_SECONDS):
                    if bar is not None:
                        bar.update(lib.disr_study_progress(shown) - bar.n)


def in_thread(
    work: Callable[[], _Result],
    study: Optional[Handle] = None,
    quiet: bool = False,
    takes_locks: bool = True,
) -> _Result:
    """Does long work, which must refer to all that the library uses for it.

    This thread stays free for Ctrl-C and the bar. OpenMP's workers belong to the other one and end
    with it, so a forked child never waits for workers that only its parent has.
    """
    results: list[_Result] = []
    errors: list[BaseException] = []
    finished = threading.Event()

    def perform() -> None:
        try:
            with delaying_forks() if takes_locks else contextlib.nullcontext():
                results.append(work())
        except BaseException as error:
            errors.append(error)
        finished.set()

    try:
        threading.Thread(target=perform, name="disr", daemon=True).start()
        _wait(finished, None if quiet else study)
    except BaseException:
        if study is not None:
            lib.disr_study_cancel(study)
            finished.wait(_CANCEL_SECONDS)
        raise
    if errors:
        raise errors.pop()
    return results.pop()
