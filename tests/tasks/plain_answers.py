"""Right answers written from the formulas, which the tests spoil in one way or another."""

import numpy as np
from scipy import stats

# The hand calculations, as the sheets' tables give them.
ESTIMATES = {
    "means": [[2, 4], [6, 5], [9, 2]],
    "W": [[18, 18], [18, 24]],
    "covariance": [[4.5, 4.5], [4.5, 6]],
}
WILKS = {"det_W": 20, "det_T": 180, "lam": 1 / 9, "f": 4, "df": [4, 8]}
DISTANCES = {"g_AA": 2, "g_BB": 32 / 9, "g_AB": 14 / 3, "d": 68 / 15}


def means(y, groups):
    return np.array([y[groups == g].mean(axis=0) for g in np.unique(groups)])


def sscp(y, groups):
    total, residuals = y - y.mean(axis=0), y - means(y, groups)[groups]
    T, W = total.T @ total, residuals.T @ residuals
    return T, T - W, W


def pooled(y, groups):
    return sscp(y, groups)[2] / (len(y) - len(set(groups)))


def wilks(B, W):
    return np.linalg.det(W) / np.linalg.det(B + W)


def rao(lam, m, k, n):
    below = m**2 + (k - 1) ** 2 - 5
    t = ((m**2 * (k - 1) ** 2 - 4) / below) ** 0.5 if below else 1
    df1 = m * (k - 1)
    df2 = (n - 1 - (m + k) / 2) * t - (df1 - 2) / 2
    return (lam ** (-1 / t) - 1) * df2 / df1, df1, df2


def block_sums(table):
    total = table.size * table.var()
    treatment, block = (table.size * table.mean(axis=axis).var() for axis in (1, 0))
    return np.array([treatment, block, total - treatment - block])


def block_tests(ss_treatment, ss_block, sse, k, l):
    df = (k - 1) * (l - 1)
    first, second = ss_treatment / (k - 1) / (sse / df), ss_block / (l - 1) / (sse / df)
    return first, stats.f.sf(first, k - 1, df), second, stats.f.sf(second, l - 1, df)


def gini(a, b, index):
    return np.mean(np.linalg.norm(a[:, None] - b, axis=2) ** index)


def null_lambdas(sizes, m, replications, rng):
    """Λ under H0 is a product of independent beta variables."""
    n, k = sum(sizes), len(sizes)
    return rng.beta((n - k - np.arange(m)) / 2, (k - 1) / 2, (replications, m)).prod(axis=1)


def by_results(function):
    """The same answer without source code, so that only its results can be diagnosed."""
    return eval("lambda *arguments: function(*arguments)", {"function": function})
