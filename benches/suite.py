"""Instances of the PRISM benchmark suite, exported by stormpy as they are and with every number widened by 1%."""

import re
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from queries import Query


@dataclass(frozen=True)
class Instance:
    """A model of the suite, its constants, the labels that the queries need, and the queries."""

    name: str
    path: str
    constants: str
    labels: dict[str, str]
    properties: list[str]
    published: float | None = None  # of the first property, by an iteration that stopped at about 1e-6


REACH = 'P=? [ F "goal" ]'
INSTANCES = [
    Instance("nand", "dtmcs/nand/nand.pm", "N=40,K=1", {"goal": "s=4 & z/N<0.1"}, [REACH, 'P=? [ F<=500 "goal" ]'], 0.28648730),
    Instance("crowds", "dtmcs/crowds/crowds.pm", "TotalRuns=6,CrowdSize=10", {"goal": "observe0>1"}, [REACH, 'P=? [ F<=100 "goal" ]'], 0.1454851996),
    Instance("brp", "dtmcs/brp/brp.pm", "N=2048,MAX=5", {"goal": "s=5"}, [REACH]),
    Instance("egl", "dtmcs/egl/egl.pm", "N=5,L=8", {}, ['P=? [ F !"knowA" & "knowB" ]'], 0.515625),
    Instance("leader", "dtmcs/leader_sync/leader_sync6_8.pm", "", {}, ['R{"num_rounds"}=? [ F "elected" ]']),
    Instance("kanban", "ctmcs/kanban/kanban.sm", "t=4", {}, ['R{"throughput"}=? [ S ]']),
    Instance("fms", "ctmcs/fms/fms.sm", "n=5", {}, ['R{"productivity"}=? [ S ]']),
    Instance("mapk", "ctmcs/mapk_cascade/mapk_cascade.sm", "N=4", {"goal": "kpp=N"}, ['R{"time"}=? [ F "goal" ]']),
    Instance("cluster", "ctmcs/cluster/cluster.sm", "N=64", {}, ['S=? [ "premium" ]', 'P=? [ F<=100 !"minimum" ]']),
    Instance(
        "embedded",
        "ctmcs/embedded/embedded.sm",
        "MAX_COUNT=128",
        {},
        ['P=? [ !"down" U "fail_main" ]', 'R{"up"}=? [ F "down" ]', 'P=? [ F<=3600 "down" ]'],
    ),
    Instance(
        "erlangen",
        "ctmcs/erlangen/erlangen.prism",
        "size1=40,size2=10",
        {},
        ['S=? [ "avail" ]', 'P=? [ F=10 "avail" ]', 'R{"thru_high"}=? [ S ]', 'R{"thru_high"}=? [ I=10 ]'],
    ),
    Instance("tandem", "ctmcs/tandem/tandem.sm", "c=255", {"goal": "sc=c"}, ['R{"customers"}=? [ S ]', 'P=? [ F<=0.25 "goal" ]']),
    Instance(
        "polling",
        "ctmcs/polling/poll13.sm",
        "",
        {"waiting": "s1=1 & !(s=1 & a=1)", "first": "s=1 & a=1", "second": "s=2 & a=1"},
        ['S=? [ "waiting" ]', 'P=? [ !"second" U "first" ]', 'P=? [ F<=2 "first" ]'],
    ),
]


def export(instance: Instance, suite: Path, target: Path) -> None:
    """Builds all states of the instance with Storm, and writes them as DRN."""
    import stormpy

    source = target.with_suffix(".prism")
    labels = "".join(f'\nlabel "{name}" = {formula};' for name, formula in instance.labels.items())
    source.write_text((suite / "models" / instance.path).read_text() + labels + "\n")
    program = stormpy.parse_prism_program(source, prism_compatibility=True)
    if instance.constants:
        program, _ = stormpy.instantiate_constants(program, instance.constants)
    stormpy.io.export_to_drn(stormpy.build_model(program), target)


def widen(source: Path, target: Path) -> None:
    """Copies a DRN file with each probability or rate x replaced by [0.99 x, 1.01 x]."""
    most = float("inf")
    with source.open() as lines, target.open("w") as out:
        for line in lines:
            if line.startswith("\t\t"):
                successor, value = line.split(":")
                out.write(f"{successor}: [{0.99 * float(value):.12g}, {min(most, 1.01 * float(value)):.12g}]\n")
            elif line.startswith("@type"):
                most = 1.0 if "DTMC" in line else most
                out.write(line + "@value_type: double-interval\n")
            elif not line.startswith("@value_type"):
                out.write(re.sub(r" !\S+", "", line))  # exit rates no longer apply


def prepare(suite: Path, folder: Path, names: list[str]) -> list[Query]:
    """Exports the instances that `folder` lacks, and returns their queries. No names means all."""
    queries = []
    for instance in INSTANCES:
        if names and instance.name not in names:
            continue
        point, wide = folder / f"{instance.name}.drn", folder / f"{instance.name}_wide.drn"
        if not wide.exists():
            # A child's peak memory is at least its parent's, so this process must not grow.
            subprocess.run([sys.executable, __file__, instance.name, suite, point], check=True, stdout=subprocess.DEVNULL)
            widen(point, wide)
        own = [Query(point.stem, text) for text in instance.properties]
        queries += [replace(own[0], reference=instance.published, tolerance=1e-5), *own[1:]]
        queries += [Query(wide.stem, text.replace("=?", "max=?")) for text in instance.properties]
    return queries


if __name__ == "__main__":
    export(next(instance for instance in INSTANCES if instance.name == sys.argv[1]), Path(sys.argv[2]), Path(sys.argv[3]))
