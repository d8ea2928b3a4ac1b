"""Figures for single parts: the sweep, the readers and a small call through the C ABI."""

import os
import statistics
import subprocess
import sys
from pathlib import Path

from program import HERE, RELEASE, ask

# A sweep reads two bounds and a target for each transition.
BYTES_PER_TRANSITION = 20
FEW_STEPS, MANY_STEPS = 20, 120


def host(folder: Path, *arguments: object) -> list[float]:
    """Runs host.c and returns the numbers that it prints."""
    output = subprocess.check_output([str(folder / "host"), *map(str, arguments)], text=True)
    return [float(number) for number in output.split()]


def sweep_seconds(path: Path, threads: int, scalar: bool) -> float:
    """The time of one step, as the difference of two horizons so that setting up does not count."""
    horizons = [word for steps in [FEW_STEPS, MANY_STEPS] * 3 for word in ("-p", f'Pmin=? [ F<={steps} "goal" ]')]
    report = ask("check", path, *horizons, "--threads", threads, environment={"CHAINBOUNDS_SCALAR": "1"} if scalar else {})
    seconds: list[float] = [result["seconds"] for result in report["results"]]
    return (min(seconds[1::2]) - min(seconds[::2])) / (MANY_STEPS - FEW_STEPS)


def sweeps(folder: Path) -> None:
    print("| Sweep | Threads | Kernel | ns a transition | GB/s | Plain read loop, GB/s | Share |")
    print("|---|--:|---|--:|--:|--:|--:|")
    for name in ("abstraction", "expander"):
        path = folder / f"{name}.drn"
        transitions = ask("info", path)["model"]["transitions"]
        size = transitions * BYTES_PER_TRANSITION
        for threads, kernel in [(1, "scalar"), (1, "vector"), (os.cpu_count() or 1, "vector")]:
            # In turns, so that a slow spell of the machine does not hit only one of them.
            turns = [(sweep_seconds(path, threads, kernel == "scalar"), *host(folder, "read", size, threads)) for _ in range(3)]
            seconds, plain = statistics.median(turn[0] for turn in turns), statistics.median(turn[1] for turn in turns)
            figures = f"{1e9 * seconds / transitions:.2f} | {size / seconds / 1e9:.1f} | {plain / 1e9:.1f}"
            print(f"| {name} | {threads} | {kernel} | {figures} | {size / seconds / plain:.0%} |", flush=True)


def readers(folder: Path, with_storm: bool) -> None:
    """The same model in each format. Storm writes the UMB file."""
    drn, tra, umb = (folder / f"expander.{suffix}" for suffix in ("drn", "tra", "umb"))
    if not tra.exists():
        subprocess.run([RELEASE / "chainbounds", "convert", drn, tra], check=True, capture_output=True)
    if with_storm and not umb.exists():
        subprocess.run([sys.executable, HERE / "storm_umb.py", drn, umb], check=True)
    print("\n| `expander` as | MB | Load s | MB/s |\n|---|--:|--:|--:|")
    for path in filter(Path.exists, (drn, tra, umb)):
        megabytes = path.stat().st_size / 1e6
        seconds = min(ask("info", path)["load_seconds"] for _ in range(3))
        print(f"| {path.suffix} | {megabytes:.0f} | {seconds:.3f} | {megabytes / seconds:.0f} |", flush=True)


def report(folder: Path, with_storm: bool) -> None:
    flags = ["-O3", "-march=native", "-Wall", "-Wextra", "-Werror", "-pthread", f"-I{HERE.parent / 'include'}"]
    link = [f"-L{RELEASE}", "-lchainbounds", f"-Wl,-rpath,{RELEASE}"]
    subprocess.run(["cc", *flags, str(HERE / "host.c"), *link, "-o", str(folder / "host")], check=True)
    sweeps(folder)
    readers(folder, with_storm)
    seconds, threads = host(folder, "small")
    print(f"\n100 states through the C ABI, built and bounded on both sides: {1000 * seconds:.2f} ms, {threads:.0f} thread")
