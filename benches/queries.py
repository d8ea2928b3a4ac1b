"""What the benchmark asks, and the answers that are known from elsewhere."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Query:
    """A property of one model file. `reference` is good to about `tolerance`, relatively."""

    model: str
    text: str
    reference: float | None = None
    tolerance: float = 1e-9


# The references hold for scale 1 and seed 1.
OWN_QUERIES = [
    Query("grid", 'Pmax=? [ F "goal" ]', 0.678089048374),
    Query("grid", 'Rmin=? [ F "edge" ]', 7242.06683582),
    Query("expander", 'Pmax=? [ F "goal" ]', 0.67056098082),
    Query("layers", 'Pmax=? [ F "goal" ]', 0.535557831003),
    Query("abstraction", 'Pmin=? [ F<=100 "goal" ]', 0.00192576846569),
    Query("repair", 'Rmin=? [ F "down" ]', 1457524.71569),
    Query("repair", 'Smax=? [ "down" ]', 3.63799998786e-06),
    Query("repair_ctmc", 'S=? [ "down" ]', 1.48475469542e-06),
    Query("repair_ctmc", 'P=? [ F<=1000 "down" ]', 0.00128118172019),
    Query("repair_ctmc", 'R=? [ F "down" ]', 777133.495271),
]
