#!/usr/bin/env python3
"""Time chainbounds and Storm in turn on the same files, and print Markdown tables.

Needs cargo, and numpy and stormpy 2.0.0 in this Python. Models are kept in the work folder between runs.
"""

import argparse
import importlib.util
import json
import os
import platform
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import parts
import suite
from program import HERE, TARGET, ask, measure
from queries import OWN_QUERIES, Query


@dataclass
class Outcome:
    """One run of one tool. Storm's answer is a single number, so both its ends are that."""

    load: float
    solve: float
    megabytes: float
    lower: float
    upper: float
    converged: bool = True

    def costs(self) -> tuple[float, float, float]:
        return self.load, self.solve, self.megabytes


def ours(path: Path, text: str, threads: int, repeats: int) -> Outcome:
    """The best of several runs."""
    outcomes = []
    for _ in range(repeats):
        report = ask("check", path, "-p", text, "--threads", threads, "--time-limit", 300)
        result = report["results"][0]
        ends = float(result["lower"]), float(result["upper"])
        outcomes.append(Outcome(report["load_seconds"], result["seconds"], report["megabytes"], *ends, result["converged"]))
    best = min(outcomes, key=lambda outcome: outcome.solve)
    best.load = min(outcome.load for outcome in outcomes)
    return best


def storm(path: Path, text: str, limit: float, repeats: int) -> Outcome | str:
    """Storm's best outcome, or why it has none. Only quick runs are repeated."""
    ran = measure([sys.executable, str(HERE / "storm_time.py"), str(path), text], limit)
    if ran is None:
        return f"over {limit:.0f}"
    try:
        report = json.loads(ran[0].splitlines()[-1])
    except (ValueError, IndexError):
        return "unsupported"
    outcome = Outcome(report["load_seconds"], report["seconds"], ran[1], report["value"], report["value"])
    again = storm(path, text, limit, repeats - 1) if repeats > 1 and outcome.load + outcome.solve < 3 else None
    return again if isinstance(again, Outcome) and again.solve < outcome.solve else outcome


def row(query: Query, both: Outcome, single: Outcome, peer: Outcome | str) -> str:
    """One line of the table. Storm's error is its distance from our enclosure, so it is proved too."""
    if (single.lower, single.upper) != (both.lower, both.upper):
        sys.exit(f"{query}: the bounds depend on the threads")
    if query.reference is not None:
        slack = query.tolerance * abs(query.reference)
        if not both.lower - slack <= query.reference <= both.upper + slack:
            sys.exit(f"{query}: [{both.lower}, {both.upper}] misses the reference")
    size = max(abs(both.lower), abs(both.upper)) or 1
    width = f"{(both.upper - both.lower) / size:.0e}" + ("" if both.converged else " (not converged)")
    cells = [query.model, f"`{query.text}`", f"{both.load:.3f}", f"{both.solve:.3f}", f"{single.solve:.3f}"]
    cells += [f"{both.megabytes:.0f}", width]
    if isinstance(peer, str):
        cells += ["", peer, "", "", ""]
    else:
        error = max(both.lower - peer.lower, peer.lower - both.upper) / size
        cells += [f"{peer.load:.2f}", f"{peer.solve:.3f}", f"{peer.megabytes:.0f}", f"{error:.0e}" if error > 0 else "inside"]
        cells += [f"{peer.solve / both.solve:.1f}"]
    return "| " + " | ".join(cells) + " |"


def compare(queries: list[Query], folder: Path, arguments: argparse.Namespace) -> None:
    """Prints the table for these queries."""
    print("| Model | Query | Load s | Solve s | 1 thread | MB | Width | Storm load | Storm solve | MB | Error | Speed-up |")
    print("|---|---|" + "--:|" * 10)
    gains = []
    for query in queries:
        path = folder / f"{query.model}.drn"
        both, single = (ours(path, query.text, threads, arguments.repeats) for threads in (0, 1))
        peer = "skipped" if arguments.no_storm else storm(path, query.text, arguments.storm_limit, arguments.repeats)
        print(row(query, both, single, peer), flush=True)
        if isinstance(peer, Outcome) and ("min=" in query.text or "max=" in query.text):
            gains.append(peer.solve / both.solve)
    if gains:
        print(f"\nGeometric mean speed-up over the interval queries that Storm answers: {statistics.geometric_mean(gains):.0f}\n")


def growth(queries: list[Query], folders: tuple[Path, Path], repeats: int) -> None:
    """Prints the medians at the second size, and their ratios to the first. The sizes take turns, to meet the same load."""
    print("| Model | Query | Load s | Solve s | MB | Load grows | Solve grows | Memory grows |")
    print("|---|---|" + "--:|" * 6)
    for query in queries:
        turns = [[ours(folder / f"{query.model}.drn", query.text, 0, 1) for folder in folders] for _ in range(repeats)]
        if not all(run.converged for turn in turns for run in turn):
            sys.exit(f"{query}: did not converge")
        small, large = ([statistics.median(figures) for figures in zip(*map(Outcome.costs, runs))] for runs in zip(*turns))
        cells = [query.model, f"`{query.text}`", f"{large[0]:.3f}", f"{large[1]:.3f}", f"{large[2]:.0f}"]
        print("| " + " | ".join(cells + [f"{b / a:.1f}" for a, b in zip(small, large)]) + " |", flush=True)


def own_models(queries: list[Query], work: Path, scale: float, seed: int) -> Path:
    """Writes the models of these queries that are not there yet, and returns their folder."""
    folder = work.resolve() / f"scale{scale:g}-seed{seed}"
    missing = sorted({query.model for query in queries if not (folder / f"{query.model}.drn").exists()})
    if missing:
        sizes = ["--scale", str(scale), "--seed", str(seed)]
        subprocess.run([sys.executable, str(HERE / "make_models.py"), str(folder), *missing, *sizes], check=True)
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="MODEL", help="only these models")
    parser.add_argument("--work", type=Path, default=TARGET / "benchmark", help="the folder for models")
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the states of our own models")
    parser.add_argument("--growth", action="store_true", help="only compare our own times at --scale with those at scale 1")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--suite", type=Path, help="a checkout of the PRISM benchmark suite, to run as well")
    parser.add_argument("--repeats", type=int, default=3, help="the best of this many runs counts")
    parser.add_argument("--storm-limit", type=float, default=120, metavar="SECONDS")
    parser.add_argument("--no-storm", action="store_true")
    parser.add_argument("--no-parts", action="store_true", help="skip the figures for sweeps, readers and the C ABI")
    arguments = parser.parse_args()
    for module in ["numpy"] + ([] if arguments.growth or (arguments.no_storm and not arguments.suite) else ["stormpy"]):
        if importlib.util.find_spec(module) is None:
            sys.exit(f"{module} is missing: pip install numpy stormpy==2.0.0")

    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=HERE.parent, check=True)
    queries = [query for query in OWN_QUERIES if not arguments.names or query.model in arguments.names]
    if (arguments.scale, arguments.seed) != (1, 1):
        queries = [Query(query.model, query.text) for query in queries]
    folder = own_models(queries, arguments.work, arguments.scale, arguments.seed)
    print(f"{platform.machine()}, {os.cpu_count()} cores, scale {arguments.scale:g}, seed {arguments.seed}\n")
    if arguments.growth:
        growth(queries, (own_models(queries, arguments.work, 1, arguments.seed), folder), arguments.repeats)
        return
    if queries:
        compare(queries, folder, arguments)
    if arguments.suite:
        exports = arguments.work.resolve() / "suite"
        exports.mkdir(parents=True, exist_ok=True)
        compare(suite.prepare(arguments.suite, exports, arguments.names), exports, arguments)
    if not (arguments.no_parts or arguments.names):
        parts.report(folder, not arguments.no_storm)


if __name__ == "__main__":
    main()
