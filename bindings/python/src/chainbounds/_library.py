"""Finding the shared library, on first use."""

import ctypes
import ctypes.util
import functools
import os

from ._abi import CB_ABI_VERSION, SIGNATURES


def _open() -> ctypes.CDLL:
    if path := os.environ.get("CHAINBOUNDS_LIBRARY"):
        return ctypes.CDLL(path)
    try:
        return ctypes.CDLL(f"libchainbounds.so.{CB_ABI_VERSION}")
    except OSError:
        if path := ctypes.util.find_library("chainbounds"):
            return ctypes.CDLL(path)
        raise


@functools.cache
def library() -> ctypes.CDLL:
    try:
        loaded = _open()
        if (version := loaded.cb_abi_version()) != CB_ABI_VERSION:
            raise OSError(f"it has the ABI version {version}, and this package needs {CB_ABI_VERSION}")
        for name, (result, *parameters) in SIGNATURES.items():
            function = getattr(loaded, name)
            function.restype, function.argtypes = result, parameters
    except (OSError, AttributeError) as cause:
        advice = "Install it, or set CHAINBOUNDS_LIBRARY to the path of its file."
        raise OSError(f"cannot load the chainbounds library: {cause}. {advice}") from None
    return loaded


def library_version() -> str:
    """The version of the loaded library, such as "0.1.0"."""
    return str(library().cb_version().decode())
