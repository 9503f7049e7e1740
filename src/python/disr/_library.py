"""The part of libdisr's public API that the package uses, under its C names."""

import ctypes
import itertools
import os
from collections.abc import Callable, Iterator
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_uint, c_uint32, c_void_p
from typing import Any, TypeVar

DISR_ERROR_INPUT = 1
DISR_ERROR_MEMORY = 2
DISR_MESSAGE_SIZE = 1024
DISR_NETWORK_LAYERS = 0
DISR_NETWORK_DEGREES = 1
DISR_NETWORK_GRAPH = 2
DISR_CELL_WHOLE = 2
DISR_CELL_WORD = 3
DISR_CELL_USER = 4
DISR_CELL_CAUSES = 5

NoteFunction = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)


class disr_error(ctypes.Structure):
    _fields_ = [
        ("status", c_int),
        ("message", ctypes.c_char * DISR_MESSAGE_SIZE),
    ]


class disr_read_options(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("input_format", c_char_p),
        ("encoding", c_char_p),
        ("endpoints", c_char_p),
        ("layers", c_char_p),
        ("columns", c_char_p),
        ("users", c_size_t),
        ("note", NoteFunction),
        ("note_context", c_void_p),
    ]


class disr_graph_summary(ctypes.Structure):
    _fields_ = [
        ("users", c_size_t),
        ("links", c_size_t * 2),
        ("shared_links", c_size_t),
        ("shared_users", c_size_t),
        ("isolated", c_size_t),
        ("self_loops", c_size_t * 2),
        ("repeats", c_size_t * 2),
    ]


class disr_distribution_summary(ctypes.Structure):
    _fields_ = [
        ("classes", c_size_t),
        ("mean", c_double * 2),
        ("max", c_uint32 * 2),
        ("spearman", c_double),
        ("zero_product", c_double),
    ]


class disr_option(ctypes.Structure):
    _fields_ = [
        ("name", c_char_p),
        ("value", c_char_p),
        ("fallback", c_char_p),
        ("help", c_char_p),
        ("commands", c_uint),
    ]


class disr_column_summary(ctypes.Structure):
    _fields_ = [
        ("name", c_char_p),
        ("kind", c_int),
        ("words", POINTER(c_char_p)),
    ]


class disr_study_setup(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("command", c_int),
        ("network", c_int),
        ("lacks_layer_b", c_int),
        ("for_plot", c_int),
        ("note", NoteFunction),
        ("note_context", c_void_p),
        ("progress", c_void_p),
        ("progress_context", c_void_p),
    ]


class disr_study_network(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("layer_a", c_void_p),
        ("layer_b", c_void_p),
        ("distribution", c_void_p),
        ("graph", c_void_p),
        ("blocked", c_void_p),
        ("blocked_count", c_size_t),
        ("keep", c_void_p),
        ("keep_count", c_size_t),
    ]


class disr_study_summary(ctypes.Structure):
    _fields_ = [
        ("columns", POINTER(c_int)),
        ("plotted", POINTER(c_int)),
        ("cases", c_size_t),
        ("rows", c_size_t),
        ("cells", POINTER(c_double)),
        ("causes", c_char_p),
        ("disagrees", c_int),
    ]


_ANY = c_void_p
_OUT = POINTER(c_void_p)
_READ = POINTER(disr_read_options)
_ERROR = POINTER(disr_error)

# The type of the result, and then those of the arguments.
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "disr_version": (c_char_p,),
    "disr_command_name": (c_char_p, c_int),
    "disr_option_describe": (POINTER(disr_option), c_size_t),
    "disr_column_describe": (POINTER(disr_column_summary), c_int),
    "disr_parse_whole": (c_int, c_char_p, ctypes.c_uint64, ctypes.c_uint64, _ANY, _ERROR),
    "disr_layer_parse": (c_int, c_char_p, _READ, _OUT, _ERROR),
    "disr_layer_from_table": (c_int, c_size_t, _ANY, _ANY, _OUT, _ERROR),
    "disr_layer_free": (None, _ANY),
    "disr_distribution_read": (c_int, c_char_p, _READ, _OUT, _ERROR),
    "disr_distribution_from_table": (c_int, c_size_t, _ANY, _ANY, _ANY, _OUT, _ERROR),
    "disr_distribution_from_graph": (c_int, _ANY, _OUT, _ERROR),
    "disr_distribution_describe": (POINTER(disr_distribution_summary), _ANY),
    "disr_distribution_free": (None, _ANY),
    "disr_graph_from_links": (c_int, c_size_t, _ANY, c_size_t, _ANY, c_size_t, _OUT, _ERROR),
    "disr_graph_read_pair": (c_int, c_char_p, c_char_p, _READ, _OUT, _ERROR),
    "disr_graph_read_multiplex": (c_int, c_char_p, _READ, _OUT, _ERROR),
    "disr_graph_describe": (POINTER(disr_graph_summary), _ANY),
    "disr_graph_links": (c_int, _ANY, c_int, _ANY, _ERROR),
    "disr_graph_labels": (c_int, _ANY, _OUT, _ERROR),
    "disr_graph_free": (None, _ANY),
    "disr_labels_text": (c_char_p, _ANY, c_size_t),
    "disr_labels_free": (None, _ANY),
    "disr_study_new": (c_int, POINTER(disr_study_setup), _OUT, _ERROR),
    "disr_study_set": (c_int, _ANY, c_char_p, c_char_p, c_char_p, _ERROR),
    "disr_study_set_numbers": (c_int, _ANY, c_char_p, c_size_t, _ANY, c_char_p, _ERROR),
    "disr_study_run": (c_int, _ANY, POINTER(disr_study_network), _ANY, _ANY, _ERROR),
    "disr_study_describe": (POINTER(disr_study_summary), _ANY),
    "disr_study_progress": (c_double, _ANY),
    "disr_study_cancel": (None, _ANY),
    "disr_study_free": (None, _ANY),
}


def _load() -> Any:
    own = os.path.join(os.path.dirname(__file__), "libdisr.so")
    library = ctypes.CDLL(os.environ.get("DISR_LIBRARY", own))
    for name, (result, *arguments) in PROTOTYPES.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    # GSL would abort on an error, and only the host may tell it not to.
    library.gsl_set_error_handler_off()
    return library


lib = _load()
_Entry = TypeVar("_Entry")


def entries(entry: Callable[[int], _Entry]) -> Iterator[_Entry]:
    """Goes through a C list that ends with NULL or 0."""
    return itertools.takewhile(bool, map(entry, itertools.count()))


COMMANDS = [name.decode() for name in entries(lib.disr_command_name)]
OPTIONS = {entry[0].name.decode(): entry[0] for entry in entries(lib.disr_option_describe)}
