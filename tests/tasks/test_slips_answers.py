"""Answers that no task has stored, and the means to run them as cells of a notebook."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.spatial.distance import cdist

import lehrmodul as lm
from lehrmodul._language import LANGUAGES
from lehrmodul.tasks.diagnosis.source import bench, source_summary
from lehrmodul.tasks.work.cell import read_cell

# Right answers as beginners write them. The other tests spoil them by a replacement.
MEANS = """
def group_means(y, groups):
    k = len(np.unique(groups))
    means = np.zeros((k, y.shape[1]))
    for i in range(k):
        rows = y[groups == i]
        means[i] = rows.mean(axis=0)
    return means
"""
LISTED = """
def group_means(y, groups):
    means = []
    for i in range(groups.max() + 1):
        means.append(np.sum(y[groups == i], axis=0) / np.sum(groups == i))
    return np.array(means)
"""
POOLED = """
def pooled_covariance(y, groups):
    n, m = y.shape
    k = len(set(groups))
    W = np.zeros((m, m))
    for i in range(k):
        rows = y[groups == i]
        d = rows - rows.mean(axis=0)
        W += d.T @ d
    return W / (n - k)
"""
BY_COV = """
def pooled_covariance(y, groups):
    W = 0
    for i in np.unique(groups):
        rows = y[groups == i]
        W = W + len(rows) * np.cov(rows, rowvar=False, ddof=0)
    return W / (len(y) - len(set(groups)))
"""
SSCP = """
def sscp_matrices(y, groups):
    m = y.shape[1]
    grand = y.mean(axis=0)
    B = np.zeros((m, m))
    W = np.zeros((m, m))
    for i in np.unique(groups):
        rows = y[groups == i]
        gap = rows.mean(axis=0) - grand
        B += len(rows) * np.outer(gap, gap)
        d = rows - rows.mean(axis=0)
        W += d.T @ d
    T = B + W
    return T, B, W
"""
WILKS = """
def wilks_lambda(B, W):
    lam = np.linalg.det(W) / np.linalg.det(B + W)
    return lam
"""
RAO = """
def rao_f(lam, m, k, n):
    w = n - 1 - (m + k) / 2
    below = m**2 + (k - 1) ** 2 - 5
    t = 1
    if below != 0:
        t = np.sqrt((m**2 * (k - 1) ** 2 - 4) / below)
    df1 = m * (k - 1)
    df2 = w * t - 0.5 * (df1 - 2)
    root = lam ** (1 / t)
    f = (1 - root) / root * df2 / df1
    return f, df1, df2
"""
F_TEST = """
def f_test(f, df1, df2, alpha):
    critical = stats.f.ppf(1 - alpha, df1, df2)
    p = stats.f.sf(f, df1, df2)
    return critical, p
"""
PILLAI = """
def pillai_trace(B, W):
    return np.trace(B @ np.linalg.inv(B + W))
"""
PILLAI_F = """
def pillai_f(v, m, k, n):
    s = min(k - 1, m)
    t = (abs(k - 1 - m) - 1) / 2
    w = (n - k - m - 1) / 2
    df1 = s * (2 * t + s + 1)
    df2 = s * (2 * w + s + 1)
    return df2 / df1 * v / (s - v), df1, df2
"""
FOUR = """
def four_statistics(eigenvalues):
    wilks = np.prod(1 / (1 + eigenvalues))
    pillai = 0
    for value in eigenvalues:
        pillai += value / (1 + value)
    return wilks, pillai, eigenvalues.sum(), eigenvalues.max()
"""
BLOCKS = """
def block_sums_of_squares(table):
    k, l = table.shape
    grand = table.mean()
    alpha = table.mean(axis=1) - grand
    beta = table.mean(axis=0) - grand
    residuals = table - grand - alpha[:, None] - beta
    return l * np.sum(alpha**2), k * np.sum(beta**2), np.sum(residuals**2)
"""
INTERVAL = """
def pairwise_interval(mean_i, mean_j, n_i, n_j, mse, df, alpha):
    t = stats.t.ppf(1 - alpha / 2, df)
    se = np.sqrt(mse * (1 / n_i + 1 / n_j))
    difference = mean_i - mean_j
    return difference - t * se, difference + t * se
"""
GINI = """
def distances(a, b):
    return cdist(a, b)

def gini_mean(a, b, index):
    total = np.sum(distances(a, b) ** index)
    return total / (len(a) * len(b))
"""
PVALUE = """
def permutation_pvalue(observed, replicates):
    count = 0
    for value in replicates:
        if value >= observed:
            count += 1
    return (1 + count) / (1 + len(replicates))
"""
NULL = """
def null_pvalues(sizes, sds, replications, rng):
    samples = []
    for n, sd in zip(sizes, sds):
        samples.append(rng.normal(0, sd, size=(replications, n)))
    return stats.f_oneway(*samples, axis=1).pvalue
"""
BOX = """
def box_m_test(y, groups):
    m = y.shape[1]
    df = np.bincount(groups) - 1
    S = np.array([np.atleast_2d(np.cov(y[groups == i].T)) for i in range(len(df))])
    M = df @ np.log(np.linalg.det(np.average(S, 0, df)) / np.linalg.det(S))
    u = (2 * m**2 + 3 * m - 1) / (6 * (m + 1) * (len(df) - 1)) * (sum(1 / df) - 1 / sum(df))
    return M, (1 - u) * M, stats.chi2.sf((1 - u) * M, m * (m + 1) * (len(df) - 1) / 2)
"""
SHUFFLED = """
def shuffled_traces(y, groups, replications, rng):
    centred = y - y.mean(axis=0)
    whitened = np.linalg.qr(centred)[0]
    members = np.eye(groups.max() + 1) / np.sqrt(np.bincount(groups))
    traces = []
    for _ in range(replications):
        mixed = rng.permutation(groups)
        sums = members[mixed].T @ whitened
        traces.append(np.vdot(sums, sums))
    return traces
"""


@pytest.fixture
def unhurried(monkeypatch):
    """What is found must not depend on the speed of the computer."""
    monkeypatch.setattr(bench, "SECONDS", 20)
    monkeypatch.setattr(bench, "SECONDS_FOR_SIMULATION", 60)


def notebook(**variables):
    libraries = {"np": np, "pd": pd, "stats": stats, "cdist": cdist, "lm": lm}
    small = {"y_small": np.arange(14.0).reshape(7, 2), "groups_small": np.arange(7) % 3}
    return {"__name__": "__main__", **libraries, **small, **variables}


def define(cell, namespace=None):
    """The name and the last function of a cell."""
    namespace = notebook() if namespace is None else namespace
    for statement in read_cell(1, cell):
        exec(statement.compiled(), namespace)
    name = re.findall(r"^def (\w+)", cell, re.MULTILINE)[-1]
    return name, namespace[name]


def spoil(answer, old, new):
    assert old in answer
    return answer.replace(old, new)


def assert_renders(finding):
    german, english = (finding.text(lang) for lang in LANGUAGES)
    assert german != english and "…" not in german + english
    assert all(map(source_summary(finding.id), LANGUAGES))


@pytest.mark.parametrize(
    "answer",
    [
        MEANS,
        LISTED,
        POOLED,
        BY_COV,
        SSCP,
        WILKS,
        RAO,
        F_TEST,
        PILLAI,
        PILLAI_F,
        FOUR,
        BLOCKS,
        INTERVAL,
        GINI,
        PVALUE,
        NULL,
        BOX,
        SHUFFLED,
    ],
    ids=lambda answer: re.findall(r"def (\w+)", answer)[-1],
)
def test_the_unspoilt_answers_are_right(answer):
    assert lm.check(*define(answer)).score == 1
