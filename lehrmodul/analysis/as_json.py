"""An analysis as strict JSON."""

import json
import math
import re
from dataclasses import asdict, is_dataclass
from typing import Any

import numpy as np
import pandas as pd

from lehrmodul._errors import DataWarning, InputError
from lehrmodul.analysis.messages import explain
from lehrmodul.analysis.narrative.apa import sentence
from lehrmodul.analysis.narrative.wording import Wording
from lehrmodul.analysis.one_response import OneResponse
from lehrmodul.analysis.running import Analysis
from lehrmodul.analysis.several_responses import SeveralResponses
from lehrmodul.analysis.terminal import plain

FORMAT_VERSION = 1
_MANOVA_FIELDS = ("statistic", "f", "df1", "df2", "pvalue", "exact", "eigenvalues", "effect_size")
_DISCO_FIELDS = (
    "between",
    "within",
    "total",
    "statistic",
    "pvalue",
    "exact",
    "index",
    "permutations",
    "null_distribution",
)
_ANOVA_FIELDS = (
    "ss_type",
    "mean",
    "mse",
    "df_residual",
    "effects_a",
    "effects_b",
    "fitted",
    "residuals",
)
# A text cannot match, since its line breaks are escaped.
_NUMBER_LIST = re.compile(r"\[\n[-+\d\s.,enul]*\]")


def as_json(result: Analysis, lang: str) -> str:
    sample = result.sample
    tests = _several(result) if isinstance(result, SeveralResponses) else _one(result)
    problems: list[DataWarning | InputError] = [*result.notes]
    if isinstance(result, SeveralResponses):
        problems += [reason for reason in (result.no_manova, result.no_disco) if reason]
    content = {
        "version": FORMAT_VERSION,
        "n": len(sample.data),
        "dropped": len(sample.gaps),
        "dropped_rows": sample.gaps,
        "responses": sample.responses,
        "group": sample.group,
        "block": sample.block,
        "alpha": result.settings.alpha,
        "adjust": result.settings.adjust,
        "seed": result.settings.seed,
        "notes": [{"code": each.code, "message": explain(each, lang)} for each in problems],
        "descriptives": {factor: sample.describe(factor) for factor in sample.factors},
        **tests,
        "assumptions": [
            asdict(check) | {"doubtful": check.doubtful if check.possible else None}
            for check in result.checks
        ],
        "outlier_rows": result.outliers,
        "apa": plain(sentence(result, Wording(lang, result.settings.alpha))),
    }
    text = json.dumps(_plain_data(content), indent=2, allow_nan=False)
    return _NUMBER_LIST.sub(lambda match: json.dumps(json.loads(match[0])), text)


def _fields(source: object, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: getattr(source, name) for name in names}


def _several(result: SeveralResponses) -> dict[str, Any]:
    settings = result.settings
    content: dict[str, Any] = {
        name: _fields(test, _MANOVA_FIELDS)
        | {"critical_value": test.critical_value(settings.alpha)}
        for name, test in result.manova.items()
    }
    if wilks := content.get("wilks"):
        wilks["exact_pvalue"] = wilks["pvalue"] if wilks["exact"] else result.wilks_exact_pvalue
    if result.disco:
        content["disco"] = _fields(result.disco, _DISCO_FIELDS) | {
            "standardised": settings.standardise,
            "table": result.disco.table.to_dict("index"),
        }
    content["follow_up"] = {
        "anovas": [] if result.anovas is None else result.anovas,
        "pairwise": result.pairs,
        "disco_pairs": [] if result.disco_pairs is None else result.disco_pairs,
    }
    return content


def _one(result: OneResponse) -> dict[str, Any]:
    fit = result.anova
    interaction = fit.effects_interaction
    anova = {
        "table": fit.table.to_dict("index"),
        "effect_sizes": fit.effect_sizes.to_dict("index"),
        **_fields(fit, _ANOVA_FIELDS),
        "effects_interaction": None if interaction is None else interaction.to_dict("index"),
        "pairwise": result.pairs,
        "lsd": result.lsd,
    }
    return {"anova": anova, "welch": result.welch, "kruskal_wallis": result.kruskal_wallis}


def _plain_data(value: Any) -> Any:
    """Dicts, lists, texts and finite numbers; JSON has no NaN or infinity, so these become null."""
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("records")
    elif isinstance(value, pd.Series):
        value = value.to_dict()
    elif isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    elif is_dataclass(value) and not isinstance(value, type):
        value = asdict(value)
    if isinstance(value, dict):
        return {key: _plain_data(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain_data(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
