"""The data sets of the course. README.md in this folder gives their sources."""

from importlib.resources import files

import pandas as pd

from lehrmodul._errors import InputError

_NAMES = ("therapy", "study_success", "blocks", "tyres", "iris", "penguins")


def load_dataset(name: str) -> pd.DataFrame:
    """Load one of the six data sets of the course, with one row per observation.

    Parameters
    ----------
    name : str
        "therapy" (simulated), "study_success" (synthetic), "blocks" or "tyres" (examples of
        DTU course 02402), "iris" (Anderson's measurements, Fisher 1936) or "penguins" (Palmer
        penguins, CC0). The book's page on data sets describes their columns and sources.

    Examples
    --------
    >>> load_dataset("therapy").columns.tolist()
    ['COND', 'dBDI', 'dGLU']
    """
    if name not in _NAMES:
        raise InputError(
            f"There is no data set {name!r}. Choose one of {', '.join(_NAMES)}, "
            "or open your own file with read_table.",
            "unknown-dataset",
        )
    with (files(__name__) / f"{name}.csv").open(encoding="utf-8") as file:
        table = pd.read_csv(file)
    if name == "study_success":
        # From worst to best, which is not the order of the alphabet.
        table["group"] = pd.Categorical(table["group"], table["group"].unique())
    return table
