"""The task ``simulate_blocking``: bias, size and power with and without blocks."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special, stats

from lehrmodul._language import Text
from lehrmodul.tasks.model import Answer, Approx, Case, Output, SimulationTask
from . import _explanations as shared
from ._tables import squares

_REPLICATIONS = 1000


def _rejection_rate(alpha: float, df: tuple[int, int], shifts: tuple[float, float]) -> float:
    """P(F > c) if numerator and denominator are χ² with the non-centralities ``shifts``."""
    # A non-central χ² is a Poisson mixture of central ones, two degrees of freedom apart.
    steps = np.arange(120)
    first, second = (stats.poisson.pmf(steps, shift / 2) for shift in shifts)
    limit = special.betaincinv(df[1] / 2, df[0] / 2, alpha)
    tails = special.betainc(df[1] / 2 + steps, df[0] / 2 + steps[:, None], limit)
    return float(first @ tails @ second)


def _theory(
    treatment_effects: np.ndarray,
    block_effects: np.ndarray,
    sigma: float,
    alpha: float,
    replications: int,
) -> list[Approx]:
    k, l = len(treatment_effects), len(block_effects)
    treatments = l * squares(treatment_effects) / sigma**2
    errors = (((k - 1) * (l - 1), 0), (k * (l - 1), k * squares(block_effects) / sigma**2))
    mean_squares, rates = [], []
    for df, shift in errors:
        spread = np.sqrt(2 * (df + 2 * shift) / replications)
        mean_squares.append(Approx(sigma**2 * (df + shift) / df, sigma**2 * spread / df))
        rate = _rejection_rate(alpha, (k - 1, df), (treatments, shift))
        # Rare events have a longer tail than their standard error suggests.
        rates.append(Approx(rate, np.sqrt(max(rate * (1 - rate), 0.02) / replications)))
    return mean_squares + rates


def _experiment(
    treatments: list[float], blocks: list[float], levels: tuple[float, ...]
) -> Callable[[np.random.Generator], tuple[Any, ...]]:
    """Effects in units of σ, so that every draw tells the mistakes apart equally well."""

    def draw(rng: np.random.Generator) -> tuple[Any, ...]:
        sigma = float(rng.choice([1.5, 2, 2.5, 3, 4]))
        effects = (sigma * rng.permutation(np.array(one, float)) for one in (treatments, blocks))
        return *effects, sigma, float(rng.choice(levels)), _REPLICATIONS

    return draw


task = SimulationTask(
    covers=("Q15", "Q16", "Q18"),
    section="blocks-gain",
    outputs=tuple(map(Output, ("mse", "ms_within", "rate_two_way", "rate_one_way"))),
    reference=_theory,
    cases=(
        Case(
            Text("keine Behandlungseffekte", "no treatment effects"),
            _experiment([0, 0, 0], [-1, -0.5, 0.5, 1], (0.25, 0.3)),
            count=1,
        ),
        Case(
            Text("zwei Behandlungen in drei Blöcken", "two treatments in three blocks"),
            _experiment([-2.5, 2.5], [-1, -0.25, 1.25], (0.01, 0.015)),
            count=1,
        ),
        Case(
            Text("mehr Behandlungen als Blöcke", "more treatments than blocks"),
            _experiment([-2, -1, 0, 1, 2], [-1.5, 0, 1.5], (0.02, 0.025)),
            count=1,
        ),
    ),
)


def _simulation(
    *,
    sd: Callable[[float], float] = lambda sigma: sigma,
    level: Callable[[float], float] = lambda alpha: alpha,
    effects: tuple[int, int] = (1, 1),
    noise: Callable[[int, int, int], tuple[int, ...]] = lambda *shape: shape,
    errors: Callable[..., Any] = lambda treatment, block, sse: (sse, block + sse),
    df: Callable[[int, int], tuple[int, int]] = lambda k, l: ((k - 1) * (l - 1), k * (l - 1)),
    df_of_c: Callable[[int, int], tuple[int, int]] | None = None,
    rejects: Callable[..., Any] = lambda f, df1, df2, alpha: special.fdtrc(df1, df2, f) < alpha,
    tested: int = 0,
    report: Callable[..., Any] = lambda ms, rates, df, replications: (*ms, *rates),
) -> Answer:
    """The simulation, with any of its steps done differently."""

    def simulate_blocking(
        treatment_effects: np.ndarray,
        block_effects: np.ndarray,
        sigma: float,
        alpha: float,
        replications: int,
        rng: np.random.Generator,
    ) -> Any:
        k, l = len(treatment_effects), len(block_effects)
        y = effects[0] * treatment_effects[:, None] + effects[1] * block_effects
        y = y + rng.normal(0, sd(sigma), noise(replications, k, l))
        treatment, block = (k * l * y.mean(axis=axis).var(axis=1) for axis in (2, 1))
        sse = np.maximum(k * l * y.var(axis=(1, 2)) - treatment - block, 0)
        ms = np.array(errors(treatment, block, sse)) / np.array(df(k, l))[:, None]
        ss, df1 = ((treatment, k - 1), (block, l - 1))[tested]
        df2 = np.array((df_of_c or df)(k, l))[:, None]
        rates = rejects(ss / df1 / ms, df1, df2, level(alpha)).mean(axis=1)
        return report(ms.mean(axis=1), rates, df(k, l), replications)

    return simulate_blocking


task.right(_simulation())


@task.right
def _table_by_table(
    treatment_effects: np.ndarray,
    block_effects: np.ndarray,
    sigma: float,
    alpha: float,
    replications: int,
    rng: np.random.Generator,
) -> np.ndarray:
    k, l = len(treatment_effects), len(block_effects)
    df = np.array([(k - 1) * (l - 1), k * l - k])
    critical = stats.f.ppf(1 - alpha, k - 1, df)
    rows = []
    for _ in range(replications):
        table = rng.normal(100 + np.add.outer(treatment_effects, block_effects), sigma)
        means = table.mean(axis=1)
        within = table - means[:, None]
        ms = np.array([squares(within - within.mean(axis=0)), squares(within)]) / df
        rows.append([*ms, *(l * means.var(ddof=1) / ms > critical)])
    return np.mean(rows, axis=0)


for _sd in (np.square, np.sqrt):
    task.mistake(
        "variance-for-deviation",
        de="Sie verwechseln Varianz und Standardabweichung. `sigma` ist die Standardabweichung der "
        "Fehler, und genau diese erwartet `rng.normal`.",
        en="You confuse variance and standard deviation. `sigma` is the standard deviation of the "
        "errors, and that is just what `rng.normal` expects.",
        section="blocks-model",
        score=(0, 0.35),
    )(_simulation(sd=_sd))
task.mistake(
    "sigma-ignored",
    de="Ihre Fehler haben immer die Standardabweichung 1. Verwenden Sie das übergebene `sigma`.",
    en="Your errors always have the standard deviation 1. Use the `sigma` that is passed in.",
    section="blocks-model",
    score=(0, 0.35),
)(_simulation(sd=lambda sigma: 1))
task.mistake(
    "no-block-effects",
    de="In Ihren Tabellen fehlen die Blockeffekte. Die zweifaktorielle Analyse merkt das nicht, "
    "die einfaktorielle aber schon, und um diesen Unterschied geht es.",
    en="Your tables lack the block effects. The two-way analysis does not notice, but the one-way "
    "analysis does, and that difference is the point.",
    section="blocks-model",
    score=(0.5, 0.7),
)(_simulation(effects=(1, 0)))
task.mistake(
    "no-treatment-effects",
    de="In Ihren Tabellen fehlen die Behandlungseffekte. So simulieren Sie immer die Nullhypothese "
    "und erfahren nichts über die Teststärke.",
    en="Your tables lack the treatment effects. So you always simulate the null hypothesis, and "
    "learn nothing about power.",
    section="blocks-model",
    score=8 / 12,
)(_simulation(effects=(0, 1)))
for _shared_error in (lambda count, k, l: (count, 1, l), lambda count, k, l: (count, 1, 1)):
    task.mistake(
        "shared-errors",
        de="In Ihren Tabellen bleibt kein Residuum übrig. Das geschieht etwa, wenn sich ganze "
        "Zeilen oder Spalten einen Fehler teilen: Jede Zelle braucht ihre eigene Zufallszahl.",
        en="No residual is left in your tables. That happens, for example, when whole rows or "
        "columns share one error: every cell needs a random number of its own.",
        whole_only=True,
        section="blocks-model",
        score=(0, 0.5),
    )(_simulation(noise=_shared_error))
task.mistake(**shared.ONE_WAY_DF, score=(0.5, 0.7))(_simulation(df=lambda k, l: (k * l - k,) * 2))
task.mistake("one-way-df", score=(0.75, 0.95))(_simulation(df_of_c=lambda k, l: (k * l - k,) * 2))
task.mistake(**shared.TOTAL_DF, score=(0.5, 0.7))(
    _simulation(df=lambda k, l: (k * l - 1, k * l - k))
)
task.mistake(
    "two-way-df",
    de="Ihre einfaktorielle Analyse verwendet die Fehlerfreiheitsgrade des Blockplans. Sie schätzt "
    "keine Blockeffekte, hat also mehr Freiheitsgrade und einen eigenen kritischen Wert.",
    en="Your one-way analysis uses the error degrees of freedom of the block design. It estimates "
    "no block effects, so it has more degrees of freedom and a critical value of its own.",
    score=(0.5, 0.7),
)(_simulation(df=lambda k, l: ((k - 1) * (l - 1),) * 2))
task.mistake("two-way-df", score=(0.75, 0.95))(
    _simulation(df_of_c=lambda k, l: ((k - 1) * (l - 1),) * 2)
)
for _within_df in (
    lambda k, l: ((k - 1) * (l - 1), k * l),
    lambda k, l: ((k - 1) * (l - 1), k * l - 1),
    lambda k, l: ((k - 1) * (l - 1), k * l - l),
):
    task.mistake(
        "within-df",
        de="Sie teilen SS_W durch die falsche Zahl. Die einfaktorielle Analyse schätzt einen "
        "Mittelwert je Behandlung, und jeder kostet einen Freiheitsgrad.",
        en="You divide SS_W by the wrong number. The one-way analysis estimates one mean per "
        "treatment, and each costs a degree of freedom.",
        section="anova-test",
        score=(0.5, 0.85),
    )(_simulation(df=_within_df))
task.mistake(**shared.BLOCKS_IN_ERROR, score=0.5)(
    _simulation(errors=lambda treatment, block, sse: (block + sse,) * 2)
)
task.mistake(
    "blocks-taken-out",
    de="Ihre einfaktorielle Analyse verwendet SSE. Sie kennt die Blöcke aber nicht und kann deren "
    "Streuung nicht herausrechnen.",
    en="Your one-way analysis uses SSE. But it does not know the blocks, and cannot take their "
    "variation out.",
    score=0.5,
)(_simulation(errors=lambda treatment, block, sse: (sse, sse)))
task.mistake(
    "within-blocks",
    de="Ihr SS_W misst die Streuung innerhalb der Blöcke. Die Gruppen der einfaktoriellen Analyse "
    "sind die Behandlungen, also die Zeilen.",
    en="Your SS_W measures the variation within the blocks. The groups of the one-way analysis are "
    "the treatments, that is, the rows.",
    score=(0.5, 0.7),
)(_simulation(errors=lambda treatment, block, sse: (sse, treatment + sse)))
task.mistake(
    "blocks-tested",
    de="Ihre Ablehnungsrate gehört zum Test der Blöcke. Gefragt ist der Test der Behandlungen.",
    en="Your rejection rate belongs to the test of the blocks. The task asks for the test of the "
    "treatments.",
    section="blocks-tests",
    score=(0.5, 0.6),
)(_simulation(tested=1))
task.mistake(**shared.LOWER_TAIL, score=(0.5, 0.7))(
    _simulation(rejects=lambda f, df1, df2, alpha: special.fdtr(df1, df2, f) < alpha)
)
task.mistake("lower-tail", score=0.5)(_simulation(level=lambda alpha: 1 - alpha))
task.mistake(
    "retained-counted",
    de="Sie zählen, wie oft H₀ beibehalten wird. Abgelehnt wird bei großem F, also bei kleinem "
    "p-Wert.",
    en="You count how often H₀ is retained. It is rejected when F is large, that is, when the "
    "p-value is small.",
    section="blocks-tests",
    score=(0.5, 0.85),
)(_simulation(rejects=lambda f, df1, df2, alpha: special.fdtrc(df1, df2, f) > alpha))
task.mistake(**shared.SWAPPED_DF, score=(0.5, 0.7))(
    _simulation(rejects=lambda f, df1, df2, alpha: special.fdtrc(df2, df1, f) < alpha)
)
task.mistake(**shared.TWO_SIDED, score=(0.5, 0.85))(_simulation(level=lambda alpha: alpha / 2))
task.mistake(
    "fixed-level",
    de="Sie testen immer zum Niveau 0,05. Verwenden Sie das übergebene `alpha`.",
    en="You always test at the level 0.05. Use the `alpha` that is passed in.",
    section="blocks-tests",
    score=(0.5, 0.7),
)(_simulation(level=lambda alpha: 0.05))
task.mistake(
    "counts-for-rates",
    de="Sie geben die Zahl der Ablehnungen zurück. Eine Rate ist ihr Anteil an allen "
    "Wiederholungen.",
    en="You return the number of rejections. A rate is their share of all replications.",
    score=0.5,
)(_simulation(report=lambda ms, rates, df, replications: (*ms, *replications * rates)))
task.mistake(
    "sums-for-mean-squares",
    de="Sie mitteln die Quadratsummen des Fehlers. Eine Varianz schätzen sie erst, wenn sie durch "
    "ihre Freiheitsgrade geteilt sind.",
    en="You average the error sums of squares. They estimate a variance only once they are divided "
    "by their degrees of freedom.",
    section="blocks-decomposition",
    score=0.5,
)(_simulation(report=lambda ms, rates, df, replications: (*ms * df, *rates)))


@task.symptom(
    "one-table",
    de="Ihre Raten sind immer fast 0 oder genau 1. Prüfen Sie, ob Sie die Fehler in jeder "
    "Wiederholung neu ziehen, jede Ablehnung zählen und das richtige F mit dem kritischen Wert "
    "vergleichen.",
    en="Your rates are always nearly 0 or exactly 1. Check that you draw new errors in every "
    "replication, count every rejection, and compare the right F with the critical value.",
)
def _all_or_nothing(result: tuple[Any, ...], *_: Any) -> bool:
    return all(rate <= 1 / _REPLICATIONS or rate == 1 for rate in result[2:])
