"""Mistakes that several of the sheet's tasks meet, as arguments for ``task.mistake``."""

from typing import Any

INDEX_IGNORED: dict[str, Any] = {
    "id": "index-ignored",
    "de": "Sie rechnen, zumindest an einer Stelle, immer mit dem Index 1. Jede Distanz wird mit "
    "dem übergebenen `index` potenziert; reichen Sie ihn auch an Ihre Hilfsfunktionen weiter.",
    "en": "In at least one place you always work with the index 1. Every distance is raised to the "
    "`index` that is passed in; hand it on to your helper functions too.",
    "section": "disco-distances",
}
NO_ROOT: dict[str, Any] = {
    "id": "no-root",
    "de": "Ihre potenzierten Distanzen sind die Quadrate der richtigen. Die Summe der quadrierten "
    "Differenzen ist schon das Quadrat der euklidischen Distanz; der Index gehört an die Distanz "
    "selbst.",
    "en": "Your powered distances are the squares of the right ones. The sum of the squared "
    "differences already is the square of the Euclidean distance; the index belongs on the "
    "distance itself.",
    "section": "disco-distances",
}
CITY_BLOCK: dict[str, Any] = {
    "id": "city-block",
    "de": "Sie addieren die Beträge der Koordinatendifferenzen, gehen also an den Achsen entlang. "
    "Die euklidische Distanz ist die Länge der geraden Strecke zwischen zwei Punkten.",
    "en": "You add the absolute differences of the coordinates, and so walk along the axes. The "
    "Euclidean distance is the length of the straight line between two points.",
    "section": "disco-distances",
}
DIAGONAL_LEFT_OUT: dict[str, Any] = {
    "id": "diagonal-left-out",
    "de": "Sie mitteln innerhalb einer Stichprobe nur über Paare verschiedener Punkte, wie es der "
    "Mittelwert von `pdist` tut. Das ist die korrigierte Form; in g zählt auch die Distanz 0 jedes "
    "Punktes zu sich selbst mit.",
    "en": "Within a sample you average only over pairs of different points, as the mean of `pdist` "
    "does. That is the corrected form; in g the distance 0 of each point from itself counts too.",
    "section": "disco-distances",
}
HALF_THE_PAIRS: dict[str, Any] = {
    "id": "half-the-pairs",
    "de": "Ihr Ergebnis ist so, als hätten Sie nur über eine Hälfte der Distanzmatrix summiert. "
    "In g wird jeder Punkt der ersten Stichprobe mit jedem der zweiten verbunden, auch wenn beide "
    "dieselbe Stichprobe sind.",
    "en": "Your result is as if you had summed over only one half of the distance matrix. In g "
    "every point of the first sample is joined to every point of the second, even if the two are "
    "the same sample.",
    "section": "disco-distances",
}
SUM_NOT_MEAN: dict[str, Any] = {
    "id": "sum-not-mean",
    "de": "Sie summieren die Distanzen, ohne durch ihre Anzahl zu teilen. g ist ein Mittelwert und "
    "soll nicht mit den Stichproben wachsen.",
    "en": "You sum the distances without dividing by their number. g is a mean, and should not "
    "grow with the samples.",
    "section": "disco-distances",
}
BRACKET_WEIGHT: dict[str, Any] = {
    "id": "bracket-weight",
    "de": "Sie geben der Klammer 2g(A, B) − g(A, A) − g(B, B) das Gewicht, das zu d gehört; so ist "
    "es gelegentlich auch gedruckt. In d steht vor der Klammer aber noch ein Faktor aus den "
    "Gruppengrößen. Zur Probe: S + W muss T ergeben.",
    "en": "You give the bracket 2g(A, B) − g(A, A) − g(B, B) the weight that belongs to d, as it "
    "is sometimes printed. But in d another factor, made of the group sizes, stands in front of "
    "the bracket. As a check, S + W must give T.",
    "section": "disco-decomposition",
}
SIZES_TWICE: dict[str, Any] = {
    "id": "sizes-twice",
    "de": "Sie geben d das Gewicht, das zur bloßen Klammer gehört. Das Produkt der Gruppengrößen "
    "steckt schon in d und zählt bei Ihnen doppelt. Zur Probe: S + W muss T ergeben.",
    "en": "You give d the weight that belongs to the bare bracket. The product of the group sizes "
    "is already part of d, so you count it twice. As a check, S + W must give T.",
    "section": "disco-decomposition",
}
PAIRS_UNWEIGHTED: dict[str, Any] = {
    "id": "pairs-unweighted",
    "de": "In Ihrem S fehlt das Gewicht der Gruppenpaare. Es hängt davon ab, welchen Anteil die "
    "beiden Gruppen an allen n Beobachtungen haben. Zur Probe: S + W muss T ergeben.",
    "en": "Your S lacks the weight of the pairs of groups. It depends on the share that the two "
    "groups have of all n observations. As a check, S + W must give T.",
    "section": "disco-decomposition",
}
NO_HALF: dict[str, Any] = {
    "id": "no-half",
    "de": "Ihnen fehlt ein Faktor 1/2. In g(A, A) kommt jede Strecke zweimal vor, einmal in jeder "
    "Richtung; die Dispersionen gleichen das aus.",
    "en": "You lack a factor 1/2. In g(A, A) every line occurs twice, once in each direction, and "
    "the dispersions make up for that.",
    "section": "disco-decomposition",
}
GROUPS_UNWEIGHTED: dict[str, Any] = {
    "id": "groups-unweighted",
    "de": "In Ihrem W zählt jede Gruppe gleich viel. g(A, A) ist nur ein Mittelwert; wie eine "
    "Quadratsumme soll der Beitrag einer Gruppe mit ihrer eigenen Größe wachsen.",
    "en": "In your W every group counts the same. g(A, A) is only a mean; like a sum of squares, a "
    "group's contribution should grow with its own size.",
    "section": "disco-decomposition",
}
MEAN_DISPERSIONS: dict[str, Any] = {
    "id": "divided-by-df",
    "de": "Sie teilen schon durch die Freiheitsgrade. Das geschieht erst in der Teststatistik D; "
    "nur ungeteilt ergeben S und W zusammen T.",
    "en": "You already divide by the degrees of freedom. That happens only in the test statistic "
    "D; S and W add up to T only when undivided.",
    "section": "disco-decomposition",
}
NO_DF: dict[str, Any] = {
    "id": "no-df",
    "de": "Ihr D ist das bloße Verhältnis von S zu W. Erst nach Division durch ihre Freiheitsgrade "
    "haben beide unter H₀ denselben Erwartungswert, sodass D nahe bei 1 liegt.",
    "en": "Your D is the bare ratio of S to W. Only when divided by their degrees of freedom do "
    "the two have the same expectation under H₀, so that D lies near 1.",
    "section": "disco-statistic",
}
WRONG_DF: dict[str, Any] = {
    "id": "wrong-df",
    "de": "In Ihrem D stimmen die Freiheitsgrade nicht, oder sie stehen auf der falschen Seite des "
    "Bruchstrichs. Es sind dieselben wie in der einfaktoriellen Varianzanalyse; prüfen Sie auch "
    "die Klammern.",
    "en": "In your D the degrees of freedom are wrong, or on the wrong side of the fraction bar. "
    "They are the same as in one-way ANOVA; check the brackets too.",
    "section": "disco-statistic",
}
TIES_IGNORED: dict[str, Any] = {
    "id": "ties-ignored",
    "de": "Sie zählen nur Permutationen, deren Statistik echt größer ist als die beobachtete. Eine "
    "genau gleiche spricht aber ebenso stark gegen H₀; ohne sie wird p bei Bindungen zu klein.",
    "en": "You count only permutations whose statistic is strictly larger than the observed one. "
    "But one that is exactly equal speaks just as strongly against H₀; without those, p is too "
    "small when there are ties.",
    "section": "disco-permutation",
}
OBSERVED_LEFT_OUT: dict[str, Any] = {
    "id": "observed-left-out",
    "de": "Sie zählen die beobachtete Zuordnung nicht mit. Unter H₀ ist sie eine wie jede andere; "
    "ohne sie fällt p zu klein aus, und der Test hält sein Niveau nicht sicher ein.",
    "en": "You do not count the observed allocation. Under H₀ it is one like any other; without "
    "it p comes out too small, and the test is not sure to keep its level.",
    "section": "disco-permutation",
}
LOWER_TAIL: dict[str, Any] = {
    "id": "lower-tail",
    "de": "Sie zählen die Permutationen mit kleinerer Statistik. Gegen H₀ sprechen große Werte: "
    "Liegt der beobachtete über allen anderen, muss p klein sein.",
    "en": "You count the permutations with a smaller statistic. It is large values that speak "
    "against H₀: if the observed one lies above all others, p must be small.",
    "section": "disco-permutation",
}
FIXED_COUNT: dict[str, Any] = {
    "id": "fixed-count",
    "de": "Sie rechnen mit einer festen Zahl von Permutationen. Wie viele es sind, ergibt sich aus "
    "den Argumenten und ändert sich von Aufruf zu Aufruf.",
    "en": "You work with a fixed number of permutations. How many there are follows from the "
    "arguments, and changes from call to call.",
    "section": "disco-permutation",
}
