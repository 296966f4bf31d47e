"""Mistakes that several of the sheet's tasks meet, as arguments for ``task.mistake``."""

from typing import Any

SWAPPED_WEIGHTS: dict[str, Any] = {
    "id": "swapped-weights",
    "de": "Sie haben die Faktoren k und l vor den Summen vertauscht. Jeder quadrierte Effekt zählt "
    "so oft, wie seine Stufe beobachtet wurde: Wie viele Werte stehen in einer Zeile, wie viele in "
    "einer Spalte?",
    "en": "You exchanged the factors k and l in front of the sums. Each squared effect counts as "
    "often as its level was observed: how many values are there in a row, and how many in a "
    "column?",
    "section": "blocks-decomposition",
}
NO_WEIGHTS: dict[str, Any] = {
    "id": "no-weights",
    "de": "Sie zählen jeden quadrierten Effekt nur einmal. Eine Quadratsumme läuft aber über alle "
    "Zellen der Tabelle, und derselbe Effekt steckt in jeder Zelle seiner Zeile oder Spalte.",
    "en": "You count each squared effect only once. But a sum of squares runs over all cells of "
    "the table, and the same effect is part of every cell in its row or column.",
    "section": "blocks-decomposition",
}
SWAPPED_AXES: dict[str, Any] = {
    "id": "swapped-axes",
    "de": "Sie haben Behandlungen und Blöcke vertauscht. Die Behandlungen stehen in den Zeilen. In "
    "NumPy nennt `axis` die Achse, über die gemittelt wird und die dabei verschwindet.",
    "en": "You exchanged treatments and blocks. The treatments are the rows. In NumPy, `axis` "
    "names the axis that is averaged over, and so disappears.",
    "section": "blocks-model",
}
BLOCKS_IN_ERROR: dict[str, Any] = {
    "id": "blocks-in-error",
    "de": "Ihr Fehlerterm ist der der einfaktoriellen Analyse: Er enthält noch die Unterschiede "
    "zwischen den Blöcken. Im Blockplan werden auch die Blockeffekte herausgerechnet.",
    "en": "Your error term is that of the one-way analysis: it still contains the differences "
    "between the blocks. In a block design the block effects are taken out as well.",
    "section": "blocks-gain",
}
ONE_WAY_DF: dict[str, Any] = {
    "id": "one-way-df",
    "de": "Sie geben dem Fehler n − k Freiheitsgrade wie in der einfaktoriellen Analyse. Auch die "
    "geschätzten Blockeffekte verbrauchen aber Freiheitsgrade.",
    "en": "You give the error n − k degrees of freedom, as in the one-way analysis. But the "
    "estimated block effects use up degrees of freedom too.",
    "section": "blocks-decomposition",
}
TOTAL_DF: dict[str, Any] = {
    "id": "total-df",
    "de": "Sie geben dem Fehler n oder n − 1 Freiheitsgrade. Ihm bleibt aber nur, was "
    "Gesamtmittel, Behandlungseffekte und Blockeffekte übrig lassen.",
    "en": "You give the error n or n − 1 degrees of freedom. But it has only those that the grand "
    "mean, the treatment effects and the block effects leave over.",
    "section": "blocks-decomposition",
}
LEVELS_AS_DF: dict[str, Any] = {
    "id": "levels-as-df",
    "de": "Sie nehmen die Zahl der Stufen eines Faktors als seine Freiheitsgrade. Die Effekte "
    "summieren sich aber zu 0, sodass nicht alle frei wählbar sind.",
    "en": "You take the number of a factor's levels for its degrees of freedom. But the effects "
    "sum to 0, so not all of them are free.",
    "section": "blocks-decomposition",
}
RATIO_OF_SUMS: dict[str, Any] = {
    "id": "ratio-of-sums",
    "de": "In Ihrem F steht eine Quadratsumme, die nicht durch ihre Freiheitsgrade geteilt ist. F "
    "vergleicht zwei mittlere Quadrate; nur diese schätzen unter H₀ dieselbe Varianz.",
    "en": "Your F contains a sum of squares that is not divided by its degrees of freedom. F "
    "compares two mean squares; only these estimate the same variance under H₀.",
    "section": "blocks-tests",
}
INVERTED_F: dict[str, Any] = {
    "id": "inverted-f",
    "de": "Ihr F steht auf dem Kopf. Es soll wachsen, wenn die Effekte wachsen, und fallen, wenn "
    "der Fehler wächst.",
    "en": "Your F is upside down. It should rise when the effects grow, and fall when the error "
    "grows.",
    "section": "blocks-tests",
}
LOWER_TAIL: dict[str, Any] = {
    "id": "lower-tail",
    "de": "Sie verwenden den linken Teil der F-Verteilung. Gegen H₀ sprechen aber große Werte von "
    "F; `cdf` und `ppf` beziehen sich auf die Fläche links von einem Wert.",
    "en": "You use the left part of the F distribution. But it is large values of F that speak "
    "against H₀; `cdf` and `ppf` deal in the area to the left of a value.",
    "section": "blocks-tests",
}
TWO_SIDED: dict[str, Any] = {
    "id": "two-sided",
    "de": "Sie testen zweiseitig, verdoppeln also den p-Wert oder halbieren α. Weil die Effekte "
    "quadriert werden, machen Unterschiede in jeder Richtung F groß: Es zählt nur ein Rand.",
    "en": "You test two-sided, doubling the p-value or halving α. Since the effects are squared, "
    "differences in either direction make F large: only one tail counts.",
    "section": "blocks-tests",
}
SWAPPED_DF: dict[str, Any] = {
    "id": "swapped-df",
    "de": "Sie haben in der F-Verteilung die Freiheitsgrade von Zähler und Nenner vertauscht. "
    "SciPy erwartet zuerst die des Zählers.",
    "en": "You exchanged the degrees of freedom of numerator and denominator in the F "
    "distribution. SciPy expects those of the numerator first.",
    "section": "blocks-tests",
}
GRAND_MEAN_MISCOUNTED: dict[str, Any] = {
    "id": "grand-mean-miscounted",
    "de": "In Ihren Residuen stimmt der Umgang mit dem Gesamtmittel nicht. Es steckt sowohl im "
    "Zeilen- als auch im Spaltenmittel, in den Effekten aber gar nicht, und soll insgesamt genau "
    "einmal abgezogen werden. Zur Probe: Die Residuen summieren sich zu 0.",
    "en": "Your residuals mishandle the grand mean. It is part of both the row mean and the column "
    "mean, but of neither effect, and must be subtracted exactly once in all. As a check, the "
    "residuals sum to 0.",
    "section": "blocks-model",
}
REVERSED_RESIDUAL: dict[str, Any] = {
    "id": "reversed-residual",
    "de": "Sie ziehen die Beobachtung vom angepassten Wert ab. Ein Residuum ist positiv, wenn die "
    "Beobachtung über dem liegt, was das Modell erwartet.",
    "en": "You subtract the observation from the fitted value. A residual is positive when the "
    "observation lies above what the model expects.",
    "section": "blocks-model",
}
NORMAL_QUANTILE: dict[str, Any] = {
    "id": "normal-quantile",
    "de": "Sie verwenden ein Quantil der Normalverteilung oder eine feste Zahl wie 2. Die "
    "Fehlervarianz ist aber nur geschätzt; diese Unsicherheit berücksichtigt erst die "
    "t-Verteilung.",
    "en": "You use a quantile of the normal distribution, or a fixed number such as 2. But the "
    "error variance is only estimated, and it takes the t distribution to allow for that.",
    "section": "posthoc-pairs",
}
ONE_SIDED_QUANTILE: dict[str, Any] = {
    "id": "one-sided-quantile",
    "de": "Ihr Quantil gehört zu einer einseitigen Schranke. Das Intervall kann die wahre "
    "Differenz aber auf beiden Seiten verfehlen; jede Seite bekommt die Hälfte von α.",
    "en": "Your quantile belongs to a one-sided bound. But the interval can miss the true "
    "difference on either side; each side gets half of α.",
    "section": "posthoc-pairs",
}
TWO_SAMPLE_DF: dict[str, Any] = {
    "id": "two-sample-df",
    "de": "Sie leiten die Freiheitsgrade aus den Anzahlen der verglichenen Stufen ab, wie beim "
    "gewöhnlichen t-Test. Die Varianzschätzung stammt aber aus dem ganzen Modell und bringt dessen "
    "Fehlerfreiheitsgrade mit.",
    "en": "You derive the degrees of freedom from the counts of the levels compared, as in the "
    "ordinary t test. But the estimate of the variance comes from the whole model, and brings that "
    "model's error degrees of freedom with it.",
    "section": "posthoc-pairs",
}
ONE_MEAN: dict[str, Any] = {
    "id": "one-mean",
    "de": "Ihr Standardfehler ist nur so groß wie der eines einzelnen Mittelwerts. In einer "
    "Differenz sind beide Mittelwerte unsicher, und ihre Varianzen addieren sich.",
    "en": "Your standard error is only as large as that of a single mean. In a difference both "
    "means are uncertain, and their variances add up.",
    "section": "posthoc-pairs",
}
NO_ROOT: dict[str, Any] = {
    "id": "no-root",
    "de": "Sie multiplizieren das Quantil mit der Varianz der Differenz. Gebraucht wird ihr "
    "Standardfehler, der dieselbe Einheit hat wie die Mittelwerte.",
    "en": "You multiply the quantile by the variance of the difference. What is needed is its "
    "standard error, which has the same unit as the means.",
    "section": "posthoc-pairs",
}
REVERSED_DIFFERENCE: dict[str, Any] = {
    "id": "reversed-difference",
    "de": "Ihr Intervall gilt für die Differenz in umgekehrter Richtung. Gefragt ist die zuerst "
    "genannte Stufe minus die zweite.",
    "en": "Your interval is for the difference in the opposite direction. The task asks for the "
    "level named first minus the second.",
    "whole_only": True,
    "section": "posthoc-pairs",
}
