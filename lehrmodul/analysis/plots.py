"""Which of the book's figures go into the report, drawn for the user's data."""

import base64
import io
import warnings
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from lehrmodul._errors import InputError
from lehrmodul._language import Language, Text
from lehrmodul.analysis.one_response import OneResponse
from lehrmodul.analysis.running import Analysis
from lehrmodul.analysis.several_responses import SeveralResponses, disco_input
from lehrmodul.figures import draw

_CAPTIONS = {
    "group-boxplots": Text(
        "Boxplots der Beobachtungen nach Gruppen.", "Box plots of the observations by group."
    ),
    "group-ellipses": Text(
        "Beobachtungen, Gruppenmittel und Kovarianzellipsen. Ähnliche Ellipsen sprechen für "
        "gleiche Kovarianzmatrizen.",
        "Observations, group means and covariance ellipses. Similar ellipses suggest equal "
        "covariance matrices.",
    ),
    "block-profiles": Text(
        "Profile der Gruppen über die Blöcke. Parallele Linien sprechen für additive Effekte.",
        "Profiles of the groups across the blocks. Parallel lines suggest additive effects.",
    ),
    "disco-permutations": Text(
        "Die Permutationsverteilung von D und der beobachtete Wert.",
        "The permutation distribution of D, and the observed value.",
    ),
    "residual-checks": Text(
        "Residuen von {response}: Gilt das Modell, so folgen die Punkte der Geraden, und die "
        "Boxen sind "
        "ähnlich hoch.",
        "Residuals of {response}: if the model holds, the points follow the line and the boxes are "
        "of similar height.",
    ),
}
_MOST_RESIDUAL_PLOTS = 6
# The figure repeats the test, which must not double a long wait.
_MOST_PERMUTED_ROWS = 1000
_FEWEST_PERMUTATIONS = 20


@dataclass(frozen=True)
class Plot:
    caption: str
    # A data URL, or None if the figure cannot show these data.
    source: str | None


def plots(result: Analysis, lang: Language) -> dict[str, list[Plot]]:
    """The figures for each part of the document."""
    sample = result.sample
    common = {"data": sample.data, "response": sample.responses, "group": sample.group}
    wanted = _for_one(result) if isinstance(result, OneResponse) else _for_several(result)
    found = defaultdict(list)
    for part, name, options in [("descriptives", "group-boxplots", {}), *wanted]:
        arguments: dict[str, Any] = common | options
        caption = _CAPTIONS[name](lang, response=arguments["response"][0])
        found[part].append(Plot(caption, _data_url(name, lang, arguments)))
    return found


_Wanted = list[tuple[str, str, dict[str, Any]]]


def _for_one(result: OneResponse) -> _Wanted:
    sample = result.sample
    model: dict[str, Any] = {"block": sample.block}
    wanted: _Wanted = [("descriptives", "block-profiles", model)] if sample.block else []
    if result.settings.interaction:
        # With the interaction, the residuals are those of a one-way analysis of the cells.
        name = " × ".join(sample.factors)
        cells = sample.data[sample.factors].astype(str).agg(" × ".join, axis="columns")
        model = {"data": sample.data.assign(**{name: cells}), "group": name}
    return [*wanted, ("assumptions", "residual-checks", model)] if result.checks else wanted


def _for_several(result: SeveralResponses) -> _Wanted:
    sample, settings, test = result.sample, result.settings, result.disco
    wanted: _Wanted = [("descriptives", "group-ellipses", {})]
    if result.manova and len(sample.responses) <= _MOST_RESIDUAL_PLOTS:
        wanted += [("assumptions", "residual-checks", {"response": [r]}) for r in sample.responses]
    # The figure is drawn for index 1, and would otherwise show another test than the table.
    if (
        test is not None
        and test.index == 1
        and test.n <= _MOST_PERMUTED_ROWS
        and test.permutations >= _FEWEST_PERMUTATIONS
        and test.within > 0
    ):
        data = disco_input(sample, settings).join(sample.data[sample.group])
        options = {"data": data, "seed": settings.seed, "replications": settings.permutations}
        wanted.append(("disco", "disco-permutations", options))
    return wanted


def _data_url(name: str, lang: Language, arguments: dict[str, Any]) -> str | None:
    image = io.BytesIO()
    # A glyph that the font lacks or a crowded layout is no reason to disturb the user.
    with warnings.catch_warnings(action="ignore"):
        try:
            draw(name, lang=lang, **arguments).savefig(image, format="png", dpi=150)
        except InputError:
            return None
    return "data:image/png;base64," + base64.b64encode(image.getvalue()).decode("ascii")
