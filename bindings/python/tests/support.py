"""What the tests share."""

import pathlib
from fractions import Fraction

import numpy as np

import chainbounds as cb

CHECKOUT = pathlib.Path(__file__).parents[3]

# Each step wins (state 1) with a probability in [1/8, 3/8], loses (state 2) with 1/2, and otherwise stays.
LOWER = np.array([[0.125, 0.125, 0.5], [0, 1, 0], [0, 0, 1]])
UPPER = np.array([[0.375, 0.375, 0.5], [0, 1, 0], [0, 0, 1]])
WINS = Fraction(1, 5), Fraction(3, 7)


def game(**more):
    return cb.Model(LOWER, UPPER, labels={"won": [1], "over": [False, True, True]}, **more)


def assert_spans(bounds, least, greatest=None, slack=2e-6):
    """The bounds hold the exact range, and exceed it by a relative `slack` at most."""
    greatest = least if greatest is None else greatest
    assert least * (1 - slack) <= bounds[0] <= least and greatest <= bounds[1] <= greatest * (1 + slack)
