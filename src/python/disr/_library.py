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
DISR_MESSAGE_WARNING = 2
DISR_NETWORK_LAYERS = 0
DISR_NETWORK_DEGREES = 1
DISR_NETWORK_GRAPH = 2
DISR_DIRECTION_BACKWARD = 2
DISR_BLOCK_BY_GIVEN = 4
DISR_CELL_WHOLE = 2
DISR_CELL_WORD = 3
DISR_CELL_USER = 4
DISR_CELL_CAUSES = 5
DISR_ROLE_PARAMETER = 1
DISR_CAPTION_SIZE = 1024
DISR_MARKER_DOT = 1
DISR_ORIGIN_THEORY = 0
DISR_ORIGIN_SIMULATION = 1
DISR_SCALE_LOGARITHMIC = 2
DISR_SCALE_DEGREES = 3

NoteFunction = ctypes.CFUNCTYPE(None, c_void_p, c_void_p)
ScoreFunction = ctypes.CFUNCTYPE(
    c_int, c_void_p, c_size_t, c_size_t, POINTER(c_uint32), POINTER(c_uint32), POINTER(c_double)
)


class disr_error(ctypes.Structure):
    _fields_ = [
        ("status", c_int),
        ("message", ctypes.c_char * DISR_MESSAGE_SIZE),
    ]


class disr_mention(ctypes.Structure):
    _fields_ = [
        ("start", c_size_t),
        ("end", c_size_t),
        ("command", ctypes.c_char * 16),
        ("option", ctypes.c_char * 32),
        ("value", ctypes.c_char * DISR_MESSAGE_SIZE),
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
        ("direction", c_char_p),
        ("weights", c_char_p),
        ("scores", c_void_p),
        ("bin", c_char_p),
        ("is_course", c_int),
        ("skips_unknown", c_int),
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
        ("arcs", c_size_t * 2),
        ("direction", c_int * 2),
        ("weights", c_int * 2),
    ]


class disr_layer_links(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("count", c_size_t),
        ("from", c_void_p),
        ("to", c_void_p),
        ("weight", c_void_p),
        ("undirected", c_void_p),
        ("direction", c_int),
        ("weights", c_int),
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
        ("group", c_int),
        ("column", c_int),
    ]


class disr_list(ctypes.Structure):
    _fields_ = [
        ("count", c_size_t),
        ("values", POINTER(c_double)),
    ]


class disr_column_summary(ctypes.Structure):
    _fields_ = [
        ("name", c_char_p),
        ("kind", c_int),
        ("words", POINTER(c_char_p)),
        ("symbol", c_char_p),
        ("role", c_int),
        ("prominence", c_int),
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
        ("column_limit", c_size_t),
        ("is_directed", c_int),
        ("is_weighted", c_int),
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
        ("sources", c_void_p),
        ("source_count", c_size_t),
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
        ("total_columns", POINTER(c_int)),
        ("total_rows", c_size_t),
        ("total_cells", POINTER(c_double)),
        ("plot_columns", POINTER(c_int)),
        ("plot_rows", c_size_t),
        ("plot_cells", POINTER(c_double)),
        ("report", c_char_p),
        ("verdict", c_char_p),
    ]


class disr_plot_summary(ctypes.Structure):
    _fields_ = [
        ("columns", POINTER(c_int)),
        ("results", POINTER(c_int)),
        ("by", c_int),
    ]


class disr_caption(ctypes.Structure):
    _fields_ = [
        ("text", ctypes.c_char * DISR_CAPTION_SIZE),
    ]


class disr_style(ctypes.Structure):
    _fields_ = [
        ("colour", c_uint),
        ("line", c_int),
        ("marker", c_int),
    ]


class disr_series(ctypes.Structure):
    _fields_ = [
        ("name", disr_caption),
        ("origin", c_int),
        ("look", disr_style),
        ("threshold", c_double),
        ("mark", disr_style),
        ("count", c_size_t),
        ("vertices", POINTER(c_double)),
    ]


class disr_axis(ctypes.Structure):
    _fields_ = [
        ("name", disr_caption),
        ("low", c_double),
        ("high", c_double),
        ("least_positive", c_double),
        ("bounds", c_double * 2),
        ("scale", c_int),
        ("grid", disr_list),
    ]


class disr_panel(ctypes.Structure):
    _fields_ = [
        ("title", disr_caption),
        ("result", c_int),
        ("x", disr_axis),
        ("y", disr_axis),
        ("z", disr_axis),
        ("is_map", c_int),
        ("shows_classes", c_int),
        ("count", c_size_t),
        ("series", POINTER(disr_series)),
    ]


class disr_legend_entry(ctypes.Structure):
    _fields_ = [
        ("name", disr_caption),
        ("look", disr_style),
    ]


class disr_figure(ctypes.Structure):
    _fields_ = [
        ("heading", disr_caption),
        ("count", c_size_t),
        ("panels", POINTER(disr_panel)),
        ("columns", c_size_t),
        ("entries", c_size_t),
        ("named", c_size_t),
        ("legend", POINTER(disr_legend_entry)),
    ]


_ANY = c_void_p
_OUT = POINTER(c_void_p)
_READ = POINTER(disr_read_options)
_LINKS = POINTER(disr_layer_links)
_ERROR = POINTER(disr_error)

# The type of the result, and then those of the arguments.
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "disr_version": (c_char_p,),
    "disr_message_kind_of": (c_int, _ANY, POINTER(c_size_t)),
    "disr_message_mention": (c_int, _ANY, c_size_t, POINTER(disr_mention)),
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
    "disr_graph_from_arrays": (c_int, c_size_t, _LINKS, _LINKS, _OUT, _ERROR),
    "disr_graph_read_pair": (c_int, c_char_p, c_char_p, _READ, _OUT, _ERROR),
    "disr_graph_read_multiplex": (c_int, c_char_p, _READ, _OUT, _ERROR),
    "disr_link_columns_read": (c_int, c_char_p, _ANY, _ERROR),
    "disr_graph_describe": (POINTER(disr_graph_summary), _ANY),
    "disr_graph_links": (c_int, _ANY, c_int, _ANY, _ERROR),
    "disr_graph_arcs": (c_int, _ANY, c_int, _ANY, _ANY, _ANY, _ERROR),
    "disr_graph_labels": (c_int, _ANY, _OUT, _ERROR),
    "disr_graph_free": (None, _ANY),
    "disr_labels_text": (c_char_p, _ANY, c_size_t),
    "disr_labels_free": (None, _ANY),
    "disr_labels_from_texts": (c_int, c_size_t, _ANY, _OUT, _ERROR),
    "disr_user_list_read": (c_int, c_char_p, _READ, _ANY, _ANY, _ANY, _ERROR),
    "disr_user_list_free": (None, _ANY),
    "disr_scores_from_classes": (c_int, c_size_t, _ANY, c_size_t, _ANY, _ANY, _ANY, _OUT, _ERROR),
    "disr_scores_from_users": (c_int, c_size_t, _ANY, c_size_t, _ANY, _ANY, _OUT, _ERROR),
    "disr_scores_from_function": (c_int, c_size_t, _ANY, ScoreFunction, _ANY, _OUT, _ERROR),
    "disr_scores_read": (c_int, c_char_p, _READ, _ANY, _OUT, _ERROR),
    "disr_scores_free": (None, _ANY),
    "disr_study_new": (c_int, POINTER(disr_study_setup), _OUT, _ERROR),
    "disr_study_set": (c_int, _ANY, c_char_p, c_char_p, c_char_p, _ERROR),
    "disr_study_set_numbers": (c_int, _ANY, c_char_p, c_size_t, _ANY, c_char_p, _ERROR),
    "disr_study_set_scores": (c_int, _ANY, _ANY, _ERROR),
    "disr_study_words": (POINTER(c_char_p), _ANY, c_int),
    "disr_study_check": (c_int, _ANY, _ERROR),
    "disr_study_values": (POINTER(disr_list), _ANY, c_char_p),
    "disr_study_run_cells": (c_int, _ANY, POINTER(disr_study_network), _ANY, _ANY, _ERROR),
    "disr_study_describe": (POINTER(disr_study_summary), _ANY),
    "disr_study_progress": (c_double, _ANY),
    "disr_study_cancel": (None, _ANY),
    "disr_study_follow": (c_int, _ANY, _ANY, c_size_t, _ERROR),
    "disr_study_free": (None, _ANY),
    "disr_plot_new": (c_int, c_size_t, _ANY, _OUT, _ERROR),
    "disr_plot_set": (c_int, _ANY, c_char_p, c_char_p, _ERROR),
    "disr_plot_add": (c_int, _ANY, c_size_t, c_size_t, _ANY, c_int, _ERROR),
    "disr_plot_describe": (POINTER(disr_plot_summary), _ANY),
    "disr_plot_free": (None, _ANY),
    "disr_figure_arrange": (c_int, c_size_t, _ANY, NoteFunction, _ANY, _OUT, _ERROR),
    "disr_figure_free": (None, _ANY),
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


def entries(entry: Callable[[int], _Entry], first: int = 0) -> Iterator[_Entry]:
    """Goes through a C list that ends with NULL or 0."""
    return itertools.takewhile(bool, map(entry, itertools.count(first)))


COMMANDS = [name.decode() for name in entries(lib.disr_command_name)]
OPTIONS = {entry[0].name.decode(): entry[0] for entry in entries(lib.disr_option_describe)}
COLUMNS = [entry[0] for entry in entries(lib.disr_column_describe, first=1)]
