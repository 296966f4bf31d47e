"""NIST's eleven certified one-way ANOVA problems, read from SciPy's installed test data."""

import math
from collections import defaultdict
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import scipy.stats

from lehrmodul import anova, manova

FOLDER = Path(scipy.stats.__file__).parent / "tests" / "data" / "nist_anova"
PROBLEMS = ["AtmWtAg", "SiRstv", *(f"SmLs0{number}" for number in range(1, 10))]


def read_problem(name):
    lines = (FOLDER / f"{name}.dat").read_text(encoding="ascii").splitlines()
    certified = next(line for line in lines[40:48] if line.startswith("Between")).split()[-1]
    groups, y = np.loadtxt(lines[60:], unpack=True)
    return y, groups, Fraction(certified)


def exact_f(y, groups):
    members = defaultdict(list)
    for value, group in zip(y, groups, strict=True):
        members[group].append(Fraction(value))
    n, k = len(y), len(members)
    squares = sum(x * x for xs in members.values() for x in xs)
    explained = sum(sum(xs) ** 2 / len(xs) for xs in members.values())
    overall = sum(map(sum, members.values())) ** 2 / n
    return (explained - overall) / (k - 1) / ((squares - explained) / (n - k))


def correct_digits(value, truth):
    return -math.log10(max(abs(Fraction(value) / truth - 1), 1e-16))


@pytest.mark.parametrize("name", PROBLEMS)
def test_f_is_as_good_as_exact_arithmetic(name):
    y, groups, certified = read_problem(name)
    exact = exact_f(y, groups)
    f = anova(y, groups).table.loc["a", "f"]
    assert correct_digits(f, certified) >= min(correct_digits(exact, certified) - 0.3, 14)
    assert correct_digits(f, exact) >= 14
    assert correct_digits(manova(y, groups).f, exact) >= 13
