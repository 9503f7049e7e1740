"""The library's errors and notes, as exceptions and warnings in Python's words."""

import os
import re
import sys
import warnings
from collections.abc import Iterable
from types import FrameType
from typing import Optional

from ._library import DISR_ERROR_INPUT, DISR_ERROR_MEMORY, OPTIONS


class InputError(ValueError):
    """An argument or a file is wrong. The message gives the place, the cause and the remedy."""


class SolverError(RuntimeError):
    """A numerical method or the system failed, or the tolerance cannot be met."""


class ResultWarning(UserWarning):
    """The result may not be what was meant."""


class Note(UserWarning):
    """What was read, assumed or found. `quiet=True` leaves these out."""


_PHRASES = {
    "--edges-a or --network": "Network.from_graphs or Network.read",
    "-a and -b": "Network.from_layers",
    "--plot-by": "by=",
    "--plot-kind map": 'kind="map"',
    "--edges-a": "a",
    "--edges-b": "b",
    "--network": "multiplex=True",
    "--degrees": "Network.read_degrees",
}
# Users' own text is in quotes, so what follows a quote is left alone.
_OPTION = re.compile(
    r"(?<![^\s(])(?:(%s)|--([a-z]+(?:-[a-z]+)*))(?![\w-])(?: ([\w=,.+-]*\w))?" % "|".join(_PHRASES)
)
_TEXT_OPTIONS = (
    "input-format", "endpoints", "layers", "columns", "encoding", "direction", "weights"
)
_WORDS = "layered matrix mpx muxviz both forward backward none count chance in-degree".split()


def keyword(option: str) -> str:
    return "lambda_" if option == "lambda" else option.replace("-", "_")


def _reword_option(match: "re.Match[str]") -> str:
    phrase, name, word = match.groups()
    rest = f" {word}" if word else ""
    if phrase:
        return _PHRASES[phrase] + rest
    if name not in OPTIONS and name not in _TEXT_OPTIONS:
        return match.group()
    value = OPTIONS[name].value if name in OPTIONS else b""
    if value is None:
        return f"{keyword(name)}=True{rest}"
    if word and name not in _TEXT_OPTIONS and re.fullmatch(r"-?(inf|\d[\d.e+-]*)", word):
        return f"{keyword(name)}={word}"
    if word and (re.search("[=,]", word) or word in (*value.decode().split("|"), *_WORDS)):
        return f'{keyword(name)}="{word}"'
    return f"{keyword(name)}={rest}"


def reword(message: bytes) -> str:
    text = re.sub(r"'disr (\w+)'", r"disr.\1", message.decode(errors="replace"))
    return _OPTION.sub(_reword_option, text)


def exception(status: int, message: bytes) -> Exception:
    kinds = {DISR_ERROR_INPUT: InputError, DISR_ERROR_MEMORY: MemoryError}
    error: Exception = kinds.get(status, SolverError)(reword(message))
    return error


def warn(notes: Iterable[str], quiet: bool) -> None:
    """Issues each distinct note, as coming from the line that called the package."""
    level = 1
    frame: Optional[FrameType] = sys._getframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    for note in dict.fromkeys(notes):
        if note.startswith("warning: "):
            warnings.warn(note.removeprefix("warning: "), ResultWarning, stacklevel=level)
        elif not quiet:
            warnings.warn(note, Note, stacklevel=level)
