"""The figures' parameters. One thing has one name, meaning and usual range in all of them."""

from collections.abc import Sequence

from lehrmodul._language import Text
from lehrmodul.figures._parameters import Parameter

# How `draw` hands lists and tables to a figure's function.
Wholes = tuple[int, ...]
Numbers = tuple[float, ...]
Table = tuple[Numbers, ...]

# Other names that the lectures and their scripts use.
SYNONYMS = {
    **dict.fromkeys(["n", "n_i", "ni", "size", "group_size"], "sizes"),
    **dict.fromkeys(["rho", "ρ", "r", "cor", "corr"], "correlation"),
    **dict.fromkeys(["α", "level"], "alpha"),
    **dict.fromkeys(["mu", "μ"], "means"),
    **dict.fromkeys(["sigma", "covariance"], "variances"),
    **dict.fromkeys(["groups", "treatments"], "k"),
    "responses": "m",
    "blocks": "l",
    "a": "index",
}


def _symbol(text: str) -> Text:
    return Text(text, text)


M = Parameter(
    "m",
    Text("Zahl der Zielvariablen", "number of responses"),
    *(1, 30),
    whole=True,
    symbol=_symbol("$m$"),
)
K = Parameter(
    "k",
    Text("Zahl der Gruppen oder Behandlungen", "number of groups or treatments"),
    *(2, 12),
    whole=True,
    symbol=_symbol("$k$"),
)
L = Parameter(
    "l", Text("Zahl der Blöcke", "number of blocks"), 2, 30, whole=True, symbol=_symbol("$l$")
)
SIZES = Parameter(
    "sizes",
    Text(
        "Gruppengrößen: eine für alle oder eine je Gruppe", "group sizes: one for all, or one each"
    ),
    *(2, 500),
    whole=True,
    entries=(1, 12),
    symbol=_symbol("$n_i$"),
)
SIZE_STEPS = Parameter(
    "size_steps",
    Text("Gruppengrößen entlang der Achse", "group sizes along the axis"),
    *(2, 500),
    whole=True,
)
ALPHA = Parameter(
    "alpha",
    Text("Signifikanzniveau", "significance level"),
    *(0.001, 0.25),
    symbol=_symbol(r"$\alpha$"),
    with_data=True,
)
MEANS = Parameter(
    "means",
    Text("Erwartungswerte, eine Zeile je Gruppe", "expected values, one row per group"),
    *(-1000, 1000),
    entries=(2, 2),
    rows=(2, 6),
)
VARIANCES = Parameter(
    "variances",
    Text("Varianzen der beiden Zielvariablen", "variances of the two responses"),
    *(0.01, 1000),
    entries=(2, 2),
    symbol=Text("Varianzen", "variances"),
)
CORRELATION = Parameter(
    "correlation",
    Text("Korrelation je zweier Zielvariablen", "correlation of any two responses"),
    *(-0.99, 0.99),
    symbol=_symbol(r"$\rho$"),
)
INDEX = Parameter(
    "index",
    Text("Index a der Distanzen", "index a of the distances"),
    *(0.1, 2),
    symbol=_symbol("$a$"),
    with_data=True,
)
SHIFT = Parameter(
    "shift",
    Text("Verschiebung der letzten Gruppe, in σ", "shift of the last group, in σ"),
    *(0.05, 5),
    symbol=Text("Verschiebung", "shift"),
)
RATIO = Parameter(
    "ratio",
    Text("Verhältnis der Standardabweichungen", "ratio of the standard deviations"),
    *(1.2, 10),
    symbol=Text("Streuungsverhältnis", "ratio of spreads"),
)
GAP = Parameter(
    "gap",
    Text(
        "Abstand benachbarter Gruppen oder Behandlungen, in σ",
        "gap between neighbouring groups or treatments, in σ",
    ),
    *(0.05, 10),
    symbol=Text("Abstand der Behandlungen", "gap between treatments"),
)
BLOCK_GAP = Parameter(
    "block_gap",
    Text("Abstand benachbarter Blöcke, in σ", "gap between neighbouring blocks, in σ"),
    *(0.05, 10),
    symbol=Text("Abstand der Blöcke", "gap between blocks"),
)
DF = Parameter(
    "df",
    Text(
        "Freiheitsgrade der t-verteilten Fehler", "degrees of freedom of the t-distributed errors"
    ),
    *(1, 10),
    whole=True,
    symbol=Text("Freiheitsgrade", "df"),
)
RADIUS = Parameter(
    "radius",
    Text("Radius der Ellipsen, in Standardabweichungen", "radius of the ellipses, in SDs"),
    *(0.5, 4),
    symbol=Text("Radius", "radius"),
    with_data=True,
)


def axis_end(parameter: Parameter, default: float) -> Parameter:
    """The parameter as the last of the values that a figure runs through."""
    de, en = parameter.meaning.de, parameter.meaning.en
    return parameter(
        default, symbol=None, meaning=Text(f"{de}: Ende der Achse", f"{en}: end of the axis")
    )


def paired(pairs: Sequence[tuple[int, int]], most: int | None = None) -> list[Parameter]:
    """m and k as lists, whose entries form pairs: by default at most as many as are given here."""
    de, en = " (die Einträge von m und k bilden Paare)", " (the entries of m and k form pairs)"
    return [
        p.listed(
            *values, most=most or len(pairs), meaning=Text(p.meaning.de + de, p.meaning.en + en)
        )
        for p, values in zip((M, K), zip(*pairs, strict=True), strict=True)
    ]
