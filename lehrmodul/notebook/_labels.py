"""The words for the names that results and the book's code give to rows, columns and values."""

import numpy as np

from lehrmodul._language import Text, localise
from lehrmodul.data.names import display_name

_LABELS = {
    # Tests
    "test": Text("Test", "test"),
    "method": Text("Methode", "method"),
    "wilks": Text("Wilks", "Wilks"),
    "pillai": Text("Pillai", "Pillai"),
    "hotelling-lawley": Text("Hotelling-Lawley", "Hotelling-Lawley"),
    "roy": Text("Roy", "Roy"),
    "disco": Text("DISCO", "DISCO"),
    "anova": Text("ANOVA", "ANOVA"),
    "box-m": Text("Box-M-Test", "Box's M"),
    "kruskal-wallis": Text("Kruskal-Wallis", "Kruskal-Wallis"),
    "mood": Text("Mood", "Mood"),
    "separate-anovas": Text("getrennte ANOVAs", "separate ANOVAs"),
    "one-way": Text("einfaktoriell", "one-way"),
    "two-way": Text("zweifaktoriell", "two-way"),
    "permutation": Text("Permutation", "permutation"),
    "permutations": Text("Permutationen", "permutations"),
    "exact": Text("exakt", "exact"),
    "approximate": Text("approximativ", "approximate"),
    "none": Text("ohne", "none"),
    "bonferroni": Text("Bonferroni", "Bonferroni"),
    "holm": Text("Holm", "Holm"),
    "tukey": Text("Tukey", "Tukey"),
    # Results
    "statistic": Text("Statistik", "statistic"),
    "f": Text("F", "F"),
    "chi2": Text("χ²", "χ²"),
    "df": Text("FG", "df"),
    "df1": Text("ν₁", "ν₁"),
    "df2": Text("ν₂", "ν₂"),
    "ss": Text("SS", "SS"),
    "ms": Text("MS", "MS"),
    "pvalue": Text("p-Wert", "p-value"),
    "conservative_pvalue": Text("konservativer p-Wert", "conservative p-value"),
    "critical_value": Text("kritischer Wert", "critical value"),
    "effect_size": Text("Effektstärke", "effect size"),
    "eigenvalues": Text("Eigenwerte", "eigenvalues"),
    "eta_squared": Text("η²", "η²"),
    "partial_eta_squared": Text("partielles η²", "partial η²"),
    "omega_squared": Text("ω²", "ω²"),
    "index": Text("Index", "index"),
    "dispersion": Text("Dispersion", "dispersion"),
    "mean_dispersion": Text("mittlere Dispersion", "mean dispersion"),
    "source": Text("Quelle", "source"),
    "between": Text("zwischen", "between"),
    "within": Text("innerhalb", "within"),
    "total": Text("gesamt", "total"),
    "interaction": Text("Wechselwirkung", "interaction"),
    "data": Text("Daten", "data"),
    "residual": Text("Residuum", "residual"),
    "residuals": Text("Residuen", "residuals"),
    "fitted": Text("angepasst", "fitted"),
    "first": Text("erste Stufe", "first"),
    "second": Text("zweite Stufe", "second"),
    "difference": Text("Differenz", "difference"),
    "se": Text("SE", "SE"),
    "lower": Text("untere Grenze", "lower"),
    "upper": Text("obere Grenze", "upper"),
    "rate": Text("Ablehnungsrate", "rejection rate"),
    "size": Text("Umfang", "size"),
    "sizes": Text("Umfänge", "sizes"),
    "power": Text("Teststärke", "power"),
    "count": Text("Anzahl", "count"),
    "mean": Text("Mittelwert", "mean"),
    "marginal mean": Text("geschätztes Randmittel", "estimated marginal mean"),
    "means": Text("Gruppenmittel", "group means"),
    "grand_mean": Text("Gesamtmittel", "grand mean"),
    "median": Text("Median", "median"),
    "std": Text("SD", "SD"),
    "var": Text("Varianz", "variance"),
    "covariance": Text("Kovarianzmatrix", "covariance matrix"),
    "effect": Text("Effekt", "effect"),
    "dropped": Text("ausgelassen", "dropped"),
    "simulated": Text("simuliert", "simulated"),
    "theory": Text("Theorie", "theory"),
    "observed": Text("beobachtet", "observed"),
    "expected": Text("erwartet", "expected"),
    "normal": Text("normalverteilt", "normal"),
    "exponential": Text("exponentialverteilt", "exponential"),
    "original": Text("original", "original"),
    "rescaled": Text("umskaliert", "rescaled"),
    "standardised": Text("standardisiert", "standardised"),
    "by hand": Text("von Hand", "by hand"),
    "score": Text("Punktanteil", "score"),
}

_YES, _NO = Text("ja", "yes"), Text("nein", "no")


def label(name: object, lang: str) -> str:
    """How a row, column or entry reads in a language. Unknown names stay as they are."""
    if name is None:
        return ""
    if isinstance(name, tuple):
        separator = "; " if lang == "de" else ", "
        return separator.join(filter(None, (label(part, lang) for part in name)))
    if isinstance(name, bool | np.bool_):
        return (_YES if name else _NO)(lang)
    if isinstance(name, float | np.floating):
        return "" if np.isnan(name) else localise(f"{name:.12g}", lang)
    known = _LABELS.get(str(name))
    return known(lang) if known else display_name(name, lang)
