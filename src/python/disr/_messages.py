"""The library's errors and notes, as exceptions and warnings in Python's words."""

import ctypes
import os
import sys
import warnings
from collections.abc import Iterable
from types import FrameType
from typing import Optional

from . import _library
from ._library import OPTIONS, lib


class InputError(ValueError):
    """An argument or a file is wrong. The message gives the place, the cause and the remedy."""


class SolverError(RuntimeError):
    """A numerical method or the system failed, or the tolerance cannot be met."""


class ResultWarning(UserWarning):
    """The result may not be what was meant."""


class Note(UserWarning):
    """What was read, assumed or found. `quiet=True` leaves these out."""


# The program's options for a network. To Network.read they are arguments; a study has no such ones.
_OF_READING = {
    "a": "Network.from_layers",
    "b": "its b",
    "degrees": "Network.read_degrees",
    "edges-a": "a",
    "edges-b": "b",
    "network": "multiplex=True",
}
_OF_STUDY = {**_OF_READING, "edges-a": "Network.from_graphs", "network": "Network.read"}


def keyword(option: str) -> str:
    return "lambda_" if option == "lambda" else option.replace("-", "_")


def _as_argument(option: str, value: str) -> str:
    if option in OPTIONS and OPTIONS[option].value is None:
        return f"{keyword(option)}=True"
    try:
        float(value or 0)
    except ValueError:
        value = value if value.startswith('"') else f'"{value}"'
    return f"{keyword(option).removeprefix('plot_')}={value}"


def _spell(mention: _library.disr_mention, of_network: dict[str, str]) -> str:
    command, option = mention.command.decode(), mention.option.decode(errors="replace")
    value = mention.value.decode(errors="replace")
    if option in of_network:
        return f'{of_network[option]}("{value}")' if value else of_network[option]
    argument = _as_argument(option, value) if option else ""
    if not command:
        return argument
    return f"disr.{command}({argument})" if argument else f"disr.{command}"


def _reword(message: int, start: int, of_network: dict[str, str]) -> str:
    """Takes the message's address, since its mentions lie behind the text."""
    text, mention = ctypes.string_at(message), _library.disr_mention()
    parts: list[str] = []
    while lib.disr_message_mention(message, len(parts), mention):
        before = text[start:mention.start].decode(errors="replace")
        parts.append(before + _spell(mention, of_network))
        start = mention.end
    return "".join(parts) + text[start:].decode(errors="replace")


def exception(error: _library.disr_error, of_study: bool) -> Exception:
    kinds = {_library.DISR_ERROR_INPUT: InputError, _library.DISR_ERROR_MEMORY: MemoryError}
    message = ctypes.addressof(error) + _library.disr_error.message.offset
    text = _reword(message, 0, _OF_STUDY if of_study else _OF_READING)
    raised: Exception = kinds.get(error.status, SolverError)(text)
    return raised


def warning(message: int) -> Warning:
    start = ctypes.c_size_t()
    is_serious = lib.disr_message_kind_of(message, start) == _library.DISR_MESSAGE_WARNING
    return (ResultWarning if is_serious else Note)(_reword(message, start.value, _OF_READING))


def warn(notes: Iterable[Warning], quiet: bool) -> None:
    """Issues each distinct note, as coming from the line that called the package."""
    level = 1
    frame: Optional[FrameType] = sys._getframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    for kind, text in dict.fromkeys((type(note), str(note)) for note in notes):
        if kind is not Note or not quiet:
            warnings.warn(text, kind, stacklevel=level)
