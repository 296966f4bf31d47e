"""Explains a name that Python does not know, from what the name is and how it is used."""

import ast
import builtins
import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

import numpy as np

from lehrmodul._language import Text
from lehrmodul.tasks.catalogue import sheets
from lehrmodul.tasks.diagnosis.finding import Finding
from lehrmodul.tasks.diagnosis.source.code import names_in
from lehrmodul.tasks.diagnosis.source.program import given_cells
from lehrmodul.tasks.diagnosis.source.texts import explained
from lehrmodul.tasks.sheets.sheet import Sheet

_R_CONSTANTS = {"TRUE": "True", "FALSE": "False", "NULL": "None", "NA": "np.nan", "pi": "np.pi"}
_R_FUNCTIONS = {
    "c": "np.array([1, 2, 3])",
    "matrix": "np.array([[1, 2], [3, 4]])",
    "nrow": "x.shape[0]",
    "ncol": "x.shape[1]",
    "dim": "x.shape",
    "length": "len(x)",
    "t": "x.T",
    "solve": "np.linalg.inv(x)",
    "det": "np.linalg.det(x)",
    "eigen": "np.linalg.eig(x)",
    "crossprod": "x.T @ x",
    "colMeans": "x.mean(axis=0)",
    "rowMeans": "x.mean(axis=1)",
    "colSums": "x.sum(axis=0)",
    "rowSums": "x.sum(axis=1)",
    "sd": "np.std(x, ddof=1)",
    "var": "np.var(x, ddof=1)",
    "cov": "np.cov(x, rowvar=False)",
    "cor": "np.corrcoef(x, rowvar=False)",
    "rep": "np.repeat(x, n)",
    "rbind": "np.vstack([a, b])",
    "cbind": "np.column_stack([a, b])",
    "sample": "rng.permutation(x)",
    "rnorm": "rng.normal(mean, sd, size)",
    "pf": "stats.f.cdf(x, df1, df2)",
    "qf": "stats.f.ppf(p, df1, df2)",
    "pt": "stats.t.cdf(x, df)",
    "qt": "stats.t.ppf(p, df)",
    "pchisq": "stats.chi2.cdf(x, df)",
    "qchisq": "stats.chi2.ppf(p, df)",
    "pnorm": "stats.norm.cdf(x)",
    "qnorm": "stats.norm.ppf(p)",
    **{name: f"np.{name}(x)" for name in ("mean", "sqrt", "log", "exp", "prod", "diag", "unique")},
}
_IMPORTS = {
    "numpy": "import numpy",
    "pandas": "import pandas",
    "scipy": "import scipy",
    "math": "import math",
    "random": "import random",
    "itertools": "import itertools",
    "lm": "import lehrmodul as lm",
    "plt": "import matplotlib.pyplot as plt",
    "cdist": "from scipy.spatial.distance import cdist",
    "pdist": "from scipy.spatial.distance import pdist",
    "combinations": "from itertools import combinations",
}
_FROM_FIRST_CELL = ("np", "pd", "stats", "sheet", "student_id")
_TRUTH_WORDS = {"true", "false", "wahr", "falsch", "ja", "nein", "yes", "no"}


def unknown_name(name: str, line: str, defined: Mapping[str, Any], sheet: Sheet | None) -> Finding:
    """``line`` is where it was read, and ``defined`` all that was known there."""
    word = re.escape(name)
    is_called = re.search(rf"(?<![\w.]){word}\s*\(", line)
    target = re.match(rf"\s*(\w+)\s*=[\s(\[]*{word}[\s)\]]*(#.*)?$", line)
    entry = sheet.entries.get(target[1]) if sheet and target else None
    if entry and entry.kind == "choice":
        return explained("letter-without-quotes", name=name, task=entry.name)
    if name in _FROM_FIRST_CELL:
        return explained("first-cell-not-run", name=name)
    if sheet and name in sheet.entries:
        return explained("task-not-run", name=name, task=str(sheet.entries[name].number))
    if sheet and name in {*sheet.given, *_given_names(sheet)}:
        return explained("given-cell-not-run", name=name)
    others = (one for one in sheets().values() if not sheet or one.name != sheet.name)
    if home := next((one for one in others if name in one.entries), None):
        task, number = str(home.entries[name].number), str(home.number)
        return explained("task-not-copied", name=name, task=task, sheet=number)
    if name in _IMPORTS:
        return explained("missing-import", name=name, python=_ours(_IMPORTS[name]))
    if python := _R_CONSTANTS.get(name) or (is_called and _R_FUNCTIONS.get(name)):
        return explained("r-name", name=name, python=_ours(python))
    if name.lower() in _TRUTH_WORDS:
        return explained("truth-word", name=name)
    if re.search(rf"(^|[{{,])\s*{word}\s*:(?!\s*$)", line) and "[" not in line.partition(name)[0]:
        return explained("key-without-quotes", name=name)
    for prefix, module in ("np", np), ("np.linalg", np.linalg):
        if is_called and callable(vars(module).get(name)):
            return explained("missing-prefix", name=name, python=_ours(f"{prefix}.{name}"))
    if similar := nearest(name, [*defined, *(vars(builtins) if is_called else ())]):
        return explained("similar-name", name=name, similar=similar)
    if re.search(rf"""["']\s*:\s*\[?(\w+,\s*)*{word}\s*([,}}\]]|$)""", line):
        return explained("word-without-quotes", name=name)
    return explained("unknown-name", name=name)


def nearest(name: str, known: list[str]) -> str:
    """The name that differs from it by little more than a slip of the finger, if there is one."""
    by_lower = {one.lower(): one for one in known if one != name and not one.startswith("_")}
    close = get_close_matches(name.lower(), by_lower, n=1, cutoff=0.8)
    return by_lower[close[0]] if close else ""


def _given_names(sheet: Sheet) -> set[str]:
    return {name for cell in given_cells(sheet) for name in names_in(ast.parse(cell), ast.Store)}


def _ours(code: str) -> Text:
    return Text(code, code)
