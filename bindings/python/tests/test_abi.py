"""The declarations are those of the header, and a missing library is reported."""

import ctypes
import importlib.metadata
import os
import re
import subprocess
import sys

import pytest
from support import CHECKOUT

import chainbounds as cb
from chainbounds import _abi

HEADER = re.sub(r"//.*", "", (CHECKOUT / "include/chainbounds.h").read_text())
CONSTANTS = {name: int(value) for name, value in re.findall(r"#define (CB_\w+) (-?\d+)", HEADER)}
NAMED = {"void": None, "cb_status": ctypes.c_int32, "cb_progress_callback": _abi.cb_progress_callback}


def fits(declared, given):
    declared = declared.strip()
    if "*" in declared:
        specific = {"const char *": ctypes.c_char_p, "const char *const *": ctypes.POINTER(ctypes.c_char_p)}
        return given is specific.get(declared, ctypes.c_void_p)
    if declared in NAMED:
        return given is NAMED[declared]
    return given is getattr(ctypes, "c_" + re.sub(r"(\d)_t", r"\1", declared))


def declarations(text):
    return re.findall(r"([\w\s*]+[ *])(\w+)\s*[,;]", text)


@pytest.mark.parametrize("name", _abi.SIGNATURES)
def test_signature(name):
    result, parameters = re.search(rf"^([\w *]+[ *]){name}\((.*?)\);", HEADER, re.M | re.S).groups()
    declared = [result, *(kind for kind, _ in declarations(parameters + ","))]
    assert all(fits(*pair) for pair in zip(declared, _abi.SIGNATURES[name], strict=True))


@pytest.mark.parametrize("struct", _abi.Sized.__subclasses__())
def test_struct(struct):
    declared = declarations(re.search(rf"struct {struct.__name__} {{(.*?)}}", HEADER, re.S)[1])
    for (kind, name), (given_name, given) in zip(declared, struct._fields_, strict=True):
        assert name == given_name and fits(kind, given)


def test_constants():
    given = {name: value for name, value in vars(_abi).items() if name.startswith("CB_")}
    for prefix, codes in (("CB_", _abi.CHAIN_TYPES), ("CB_", _abi.OPTIMA), ("CB_METHOD_", _abi.METHODS)):
        given |= {prefix + name.upper().replace("-", "_"): value for name, value in codes.items()}
    for prefix, codes in (("CB_ERROR_", cb.ErrorKind), ("CB_", cb.Outcome), ("CB_VERDICT_", cb.Verdict)):
        given |= {prefix + code.name: code.value for code in codes if code is not codes.OTHER}
    assert given.items() <= CONSTANTS.items()
    assert cb.Outcome(99) is cb.Outcome.OTHER


def test_the_package_has_the_version_of_the_library():
    assert cb.library_version() == importlib.metadata.version("chainbounds")


@pytest.mark.parametrize("path", ["absent.so", "libm.so.6"])
def test_a_wrong_library_is_reported(path):
    command = [sys.executable, "-c", "import chainbounds; chainbounds.library_version()"]
    ended = subprocess.run(command, env=os.environ | {"CHAINBOUNDS_LIBRARY": path}, capture_output=True)
    assert re.search(
        rf"cannot load the chainbounds library.*{path}.*CHAINBOUNDS_LIBRARY", ended.stderr.decode()
    )
