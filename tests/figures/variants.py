"""For each figure, parameters that are far from the book's."""

from lehrmodul.figures._registry import find

_COMMON = {
    "m": 3,
    "k": 4,
    "l": 9,
    "sizes": [8, 12, 10, 16],
    "size_steps": [6, 7, 25],
    "alpha": 0.025,
    "means": [[10, 4], [8, 3], [2, 1], [10, 5.5]],
    "variances": [3, 1.25],
    "correlation": 0.25,
    "index": 0.5,
    "shift": 1.75,
    "ratio": 2.25,
    "gap": 1.25,
    "block_gap": 3.5,
    "df": 4,
    "radius": 1.5,
    "stretch": [0.1, 1],
    "eigenvalues": [12.5, 0.4],
}
_SPECIAL = {
    "disco-consistency": {"index": [0.5, 1.5]},
    "disco-heavy-tails": {"index": [0.3, 0.35, 1.25]},
    "disco-many-responses": {"m": [3, 40, 45]},
    "disco-motivation": {"k": 3, "sizes": [20, 30, 60]},
    "hidden-difference": {"k": 2, "sizes": [20, 45]},
    "manova-boundaries": {"m": 2},
    "matrix-ellipses": {"correlation": [-0.85, 0.25, 1]},
    "pair-error-rate": {"k": [3, 12]},
    "pillai-null-large": {"m": [2, 12], "k": 5, "sizes": 6},
    "pillai-null-small": {"m": [1, 2, 12]},
    "separate-tests": {"m": [2, 25]},
    "wilks-null-approximate": {"m": [2, 5, 10, 20], "k": [2, 6, 10, 12], "sizes": 40},
}


def other_parameters(name):
    return find(name).among(_COMMON) | _SPECIAL.get(name, {})
