"""The part of chainbounds.h that this package uses. A test keeps it in step with the header."""

import ctypes
from ctypes import c_char_p, c_double, c_int32, c_int64, c_size_t, c_uint16, c_uint32, c_uint64, c_void_p
from typing import Any

CB_ABI_VERSION = 1
CB_CONTINUE, CB_STOP, CB_FAIL = 0, 1, -1
CB_COMPRESSED_ROWS, CB_TRIPLETS, CB_DENSE_ROWS = 1, 3, 4

CHAIN_TYPES = {"dtmc": 1, "ctmc": 2}
OPTIMA = {"min": 1, "max": 2}
METHODS = {"auto": 0, "polyhedral": 1, "nabla": 2, "geometric": 3, "lump-interval": 4, "lump-order": 5}

cb_progress_callback = ctypes.CFUNCTYPE(c_int32, c_void_p, c_char_p, c_uint64, c_uint64)


class Sized(ctypes.Structure):
    """A struct that starts with its size."""

    def __init__(self, **fields: Any) -> None:
        super().__init__(size=ctypes.sizeof(self), **fields)
        # ctypes would wrap these around, and -1 steps would become four billion.
        for name, value in fields.items():
            if isinstance(value, int) and getattr(self, name) != value:
                raise ValueError(f"{name} cannot be {value}")


def _fields(kind: type, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class cb_matrix(Sized):
    _fields_ = [
        ("size", c_size_t),
        *_fields(c_uint32, "layout base row_bits column_bits"),
        *_fields(c_size_t, "states entries"),
        ("rows", c_void_p),
        ("row_stride", c_size_t),
        ("columns", c_void_p),
        ("column_stride", c_size_t),
        ("values", c_void_p),
        ("value_stride", c_size_t),
    ]


class cb_reward(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("name", c_char_p),
        ("states", c_size_t),
        *_fields(c_void_p, "state_lower state_upper transition_lower transition_upper"),
    ]


class cb_model_options(Sized):
    _fields_ = [
        ("size", c_size_t),
        *_fields(c_uint32, "chain_type lower_only"),
        ("row_sum_tolerance", c_double),
    ]


class cb_read_options(Sized):
    _fields_ = [
        ("size", c_size_t),
        *_fields(c_uint32, "chain_type lower_only"),
        ("row_sum_tolerance", c_double),
        *_fields(c_char_p, "label_file state_file"),
        ("state_reward_files", ctypes.POINTER(c_char_p)),
        ("state_reward_file_count", c_size_t),
        ("transition_reward_files", ctypes.POINTER(c_char_p)),
        ("transition_reward_file_count", c_size_t),
        *_fields(c_uint64, "max_states max_transitions max_isolated_states max_names"),
        *_fields(c_uint64, "max_line_length max_decompressed_size"),
    ]


class cb_model_info(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("chain_type", c_uint32),
        *_fields(c_uint16, "interval lower_only"),
        *_fields(c_size_t, "states transitions stored_transitions labels rewards variables"),
    ]


class cb_options(Sized):
    _fields_ = [
        ("size", c_size_t),
        *_fields(c_double, "precision time_limit"),
        ("max_iterations", c_uint64),
        *_fields(c_uint32, "threads witness"),
        ("focus", c_void_p),
        ("focus_length", c_size_t),
        ("progress", cb_progress_callback),
        ("user_data", c_void_p),
    ]


class cb_method(Sized):
    _fields_ = [
        ("size", c_size_t),
        *_fields(c_uint32, "kind steps"),
        ("partition", c_void_p),
        ("partition_length", c_size_t),
    ]


class cb_property_options(Sized):
    _fields_ = [("size", c_size_t), ("constants", c_char_p), *_fields(c_size_t, "max_nesting max_file_size")]


class cb_answer(Sized):
    _fields_ = [("size", c_size_t), *_fields(c_double, "lower upper"), *_fields(c_uint32, "verdict outcome")]


class cb_result_info(Sized):
    _fields_ = [
        ("size", c_size_t),
        *_fields(c_uint32, "outcome optimum"),
        ("states", c_size_t),
        ("iterations", c_uint64),
        ("method", c_char_p),
    ]


_STATUS, _POINTER, _TEXT, _SIZE = c_int32, c_void_p, c_char_p, c_size_t
_TEXT_OUT = (_POINTER, _SIZE, _POINTER)

# The type of each function's result, then those of its parameters.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "cb_abi_version": (c_uint32,),
    "cb_version": (_TEXT,),
    "cb_last_error": (_TEXT,),
    "cb_last_error_line": (c_int64,),
    "cb_last_error_state": (c_int64,),
    "cb_format_interval": (_STATUS, c_double, c_double, c_uint32, *_TEXT_OUT),
    "cb_model_new": (_STATUS, _POINTER, _POINTER, _POINTER, _POINTER),
    "cb_model_read": (_STATUS, _TEXT, _POINTER, _POINTER),
    "cb_model_write": (_STATUS, _POINTER, _TEXT),
    "cb_model_free": (None, _POINTER),
    "cb_model_set_label": (_STATUS, _POINTER, _TEXT, _POINTER, _SIZE),
    "cb_model_add_reward": (_STATUS, _POINTER, _POINTER),
    "cb_model_add_variable": (_STATUS, _POINTER, _TEXT, _POINTER, _SIZE, c_uint32),
    "cb_model_get_info": (_STATUS, _POINTER, _POINTER),
    "cb_model_get_transitions": (_STATUS, _POINTER, _POINTER, _POINTER, _POINTER, _POINTER, _SIZE),
    "cb_model_get_label": (_STATUS, _POINTER, _TEXT, _POINTER, _SIZE),
    "cb_model_get_label_name": (_STATUS, _POINTER, _SIZE, *_TEXT_OUT),
    "cb_model_get_reward_name": (_STATUS, _POINTER, _SIZE, *_TEXT_OUT),
    "cb_model_select": (_STATUS, _POINTER, _TEXT, _POINTER, _POINTER, _SIZE),
    "cb_check": (_STATUS, _POINTER, _TEXT, _POINTER, _POINTER, _POINTER),
    "cb_check_listed": (_STATUS, _POINTER, _POINTER, _SIZE, _POINTER, _POINTER, _POINTER),
    "cb_properties_read": (_STATUS, _TEXT, _POINTER, _POINTER),
    "cb_properties_free": (None, _POINTER),
    "cb_properties_count": (_STATUS, _POINTER, _POINTER),
    "cb_properties_get_name": (_STATUS, _POINTER, _SIZE, *_TEXT_OUT),
    "cb_properties_get_text": (_STATUS, _POINTER, _SIZE, *_TEXT_OUT),
    "cb_properties_validate": (_STATUS, _POINTER, _SIZE, _POINTER),
    "cb_stationary": (_STATUS, _POINTER, _POINTER, _POINTER),
    "cb_transient_distribution": (_STATUS, _POINTER, _POINTER, _SIZE, c_double, _POINTER, _POINTER),
    "cb_result_free": (None, _POINTER),
    "cb_result_get_info": (_STATUS, _POINTER, _POINTER),
    "cb_result_get_answer": (_STATUS, _POINTER, _POINTER),
    "cb_result_get_bounds": (_STATUS, _POINTER, _POINTER, _POINTER, _SIZE),
    "cb_result_get_extreme": (_STATUS, _POINTER, c_uint32, _POINTER, _POINTER, _SIZE),
    "cb_result_witness": (_STATUS, _POINTER, c_uint32, _POINTER),
}
