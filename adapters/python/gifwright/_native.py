"""The part of gifwright.h that the package uses. ctypes releases the GIL in every call."""

import ctypes
import os
import sys
from ctypes import CFUNCTYPE, POINTER, Structure, c_bool, c_char_p, c_double, c_int, c_size_t, c_void_p
from ctypes import c_int64 as i64
from ctypes import c_uint8 as u8
from ctypes import c_uint32 as u32
from ctypes import c_uint64 as u64

STEP_READY, STEP_NEED_MORE, STEP_FINISHED, STEP_FAILED = range(4)
SOURCE_PICTURES, SOURCE_ANIMATION = range(2)
STAGES = "surveying", "estimating", "writing"
# In the order of gw_error.
ERRORS = (
    *("ok", "not_gif", "no_image", "nonconforming", "too_many_pixels", "too_many_frames", "too_many_total_pixels"),
    *("out_of_memory", "invalid_argument", "callback_failed", "canceled", "over_budget", "internal_error"),
)


# fmt: off
class Status(Structure):
    _fields_ = (("code", c_int), ("offset", i64), ("frame", i64), ("message", ctypes.c_char * 136))

class Limits(Structure):
    _fields_ = (("max_pixels", u64), ("max_total_pixels", u64), ("max_frames", u32), ("reserved", u64 * 4))

class ProbeOptions(Structure):
    _fields_ = (("limits", Limits), ("on_extension", c_void_p), ("user", c_void_p))

class Image(Structure):
    _fields_ = (("pixels", c_void_p), ("width", u32), ("height", u32), ("stride_bytes", c_size_t))

class Surface(Structure):
    _fields_ = (*Image._fields_, ("format", c_int))

class Finding(Structure):
    _fields_ = (("name", c_char_p), ("description", c_char_p), ("is_damage", c_bool), ("offset", u64), ("frame", i64))

class Info(Structure):
    _fields_ = (("width", u32), ("height", u32), ("frame_count", u32), ("plays", u32), ("duration_ms", u64),
                ("complete", c_bool), ("pixel_aspect", c_double), ("background", u8 * 3), ("has_background", c_bool),
                ("may_be_transparent", c_bool), ("reserved", u64 * 2))

class DecoderOptions(Structure):
    _fields_ = (("limits", Limits), ("strict", c_bool), ("forward_only", c_bool), ("threads", ctypes.c_uint),
                ("snapshot_budget_bytes", c_size_t), ("on_extension", c_void_p), ("user", c_void_p),
                ("reserved", u64 * 8))

class Frame(Structure):
    _fields_ = (("number", u32), ("delay_ms", u32), ("stored_delay_ms", u32), ("start_ms", u64), ("changed", u32 * 4),
                ("rect", u32 * 4), ("transparent_index", c_int), ("disposal", u8), ("interlaced", c_bool),
                ("damaged", c_bool), ("reserved", u64 * 4))

class JobProgress(Structure):
    _fields_ = (("stage", c_int), ("pass_number", u32), ("frames", u64), ("total_frames", u64), ("share", c_double))

class Note(Structure):
    _fields_ = (("code", c_char_p), ("text", c_char_p), ("source", i64))

class JobReport(Structure):
    _fields_ = (("width", u32), ("height", u32), ("frame_count", u64), ("duration_ms", u64), ("size_bytes", u64),
                ("quality", c_double), ("plays", u32), ("damaged", c_bool), ("notes", POINTER(Note)),
                ("note_count", c_size_t), ("reserved", u64 * 4))

class OptionInfo(Structure):
    _fields_ = tuple((name, c_char_p) for name in
                     ("name", "type", "value", "default_value", "help", "topic", "count", "output"))

Write = CFUNCTYPE(c_bool, c_void_p, c_void_p, c_size_t)
Restart = CFUNCTYPE(c_bool, c_void_p)
Next = CFUNCTYPE(c_int, c_void_p, POINTER(Image), POINTER(c_double))
Seek = CFUNCTYPE(c_double, c_void_p, c_double)
Draw = CFUNCTYPE(c_bool, c_void_p, u32, u32, POINTER(Image))
Take = CFUNCTYPE(c_bool, c_void_p, POINTER(Image), c_double)
OnProgress = CFUNCTYPE(c_bool, c_void_p, POINTER(JobProgress))

class Sink(Structure):
    _fields_ = (("write", Write), ("restart", Restart), ("user", c_void_p))

class FrameSource(Structure):
    _fields_ = (("kind", c_int), ("next", Next), ("seek", Seek), ("user", c_void_p), ("frames", u64),
                ("duration_ms", c_double), ("fps", c_double), ("reserved", u64 * 4))

class Overlay(Structure):
    _fields_ = (("draw", Draw), ("user", c_void_p), ("place", c_char_p), ("start_ms", c_double), ("end_ms", c_double),
                ("reserved", u64 * 4))
# fmt: on


# Each function's result, and then its parameters.
_FUNCTIONS: dict[str, tuple[type | None, ...]] = {
    "gw_version": (c_char_p,),
    "gw_is_gif": (c_bool, c_char_p, c_size_t),
    "gw_probe": (c_int, c_char_p, c_size_t, POINTER(ProbeOptions), POINTER(Info), POINTER(Status)),
    "gw_decoder_create": (c_void_p, POINTER(DecoderOptions)),
    "gw_decoder_destroy": (None, c_void_p),
    "gw_decoder_open": (None, c_void_p, c_char_p, c_size_t),
    "gw_decoder_feed": (None, c_void_p, c_char_p, c_size_t),
    "gw_decoder_finish": (None, c_void_p),
    "gw_decoder_next": (c_int, c_void_p),
    "gw_decoder_frame": (Frame, c_void_p),
    "gw_decoder_copy_to": (c_int, c_void_p, POINTER(Surface), c_void_p, POINTER(Status)),
    "gw_decoder_info": (Info, c_void_p),
    "gw_decoder_finding": (c_bool, c_void_p, c_size_t, POINTER(Finding)),
    "gw_decoder_status": (Status, c_void_p),
    "gw_job_option": (POINTER(OptionInfo), c_size_t),
    "gw_job_create": (c_void_p,),
    "gw_job_destroy": (None, c_void_p),
    "gw_job_set": (c_int, c_void_p, c_char_p, c_char_p),
    "gw_job_needs_seek": (c_bool, c_void_p),
    "gw_job_add_frames": (c_int, c_void_p, POINTER(FrameSource)),
    "gw_job_add_gif": (c_int, c_void_p, c_char_p, c_size_t),
    "gw_job_add_overlay": (c_int, c_void_p, POINTER(Overlay)),
    "gw_job_on_progress": (c_int, c_void_p, OnProgress, c_void_p),
    "gw_job_run": (c_int, c_void_p, Sink),
    "gw_job_run_to_pictures": (c_int, c_void_p, Take, c_void_p),
    "gw_job_get_report": (JobReport, c_void_p),
    "gw_job_status": (Status, c_void_p),
}


def _load() -> ctypes.CDLL:
    """A wheel holds the library. In a checkout, the system's loader finds it."""
    name = {"win32": "libgifwright-1.dll", "darwin": "libgifwright.1.dylib"}.get(sys.platform, "libgifwright.so.1")
    own = os.path.join(os.path.dirname(os.path.abspath(__file__)), "bin" if sys.platform == "win32" else "lib", name)
    try:
        library = ctypes.CDLL(own if os.path.exists(own) else name)
        for symbol, (result, *parameters) in _FUNCTIONS.items():
            function = getattr(library, symbol)
            function.restype, function.argtypes = result, parameters
    except (OSError, AttributeError) as error:
        raise ImportError(f"gifwright cannot use its library {name}: {error}") from error
    return library


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


lib = _load()
