"""Putting an analysis into words and tables, in German or English."""

from importlib.metadata import version

from lehrmodul._language import Text
from lehrmodul.analysis.document import Document
from lehrmodul.analysis.narrative import apa, checks, data, multivariate, univariate
from lehrmodul.analysis.narrative.wording import Wording
from lehrmodul.analysis.running import Analysis
from lehrmodul.analysis.several_responses import SeveralResponses
from lehrmodul.data.tables.cells import tidy

_TITLE = Text("Analyse von {file}", "Analysis of {file}")
_SUBTITLE = Text(
    "lehrmodul {version}; Signifikanzniveau α = {alpha}; Startwert (--seed) {seed}",
    "lehrmodul {version}; significance level α = {alpha}; seed {seed}",
)


def narrate(result: Analysis, file: str, lang: str) -> Document:
    say = Wording(lang, result.settings.alpha)
    if isinstance(result, SeveralResponses):
        tests = multivariate.parts(result, say)
    else:
        tests = univariate.parts(result, say)
    subtitle = say(
        _SUBTITLE,
        version=version("lehrmodul"),
        alpha=say.short(say.alpha),
        seed=result.settings.seed,
    )
    parts = [*data.parts(result, say), *tests, checks.part(result, say), apa.part(result, say)]
    return Document(say(_TITLE, file=tidy(file)), subtitle, parts)
