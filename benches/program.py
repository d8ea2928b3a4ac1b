"""Where the release build is, and how to ask it things."""

import json
import os
import subprocess
import tempfile
import threading
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", HERE.parent / "target")).resolve()
RELEASE = TARGET / "release"


def measure(command: list[str], limit: float, environment: dict[str, str] | None = None) -> tuple[str, float] | None:
    """The output and peak megabytes of a command; None if it ran out of time."""
    with tempfile.TemporaryFile("w+") as output:
        child = subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT, env=os.environ | (environment or {}))
        timer = threading.Timer(limit, child.kill)
        timer.start()
        _, _, usage = os.wait4(child.pid, 0)
        timed_out = timer.finished.is_set()
        timer.cancel()
        output.seek(0)
        return None if timed_out else (output.read(), usage.ru_maxrss * 1024 / 1e6)


def ask(*arguments: object, environment: dict[str, str] | None = None) -> dict[str, Any]:
    """The JSON report of the command line, with its peak memory as `megabytes`."""
    command = [str(RELEASE / "chainbounds"), *map(str, arguments), "--json"]
    output, megabytes = measure(command, 900, environment) or ("out of time", 0)
    if not output.lstrip().startswith("{"):
        raise SystemExit(f"{' '.join(command)}: {output}")
    report: dict[str, Any] = json.JSONDecoder().raw_decode(output.lstrip())[0]
    return report | {"megabytes": megabytes}
