"""S, W and T of the same points, by hand."""

from typing import Any

from lehrmodul.tasks.model import Answer, ValueTask
from . import _explanations as shared
from ._points import G_AA, G_AB, G_BB, D, S, W, changed, decomposition, two_decimals

task = ValueTask(
    covers=("Q23",),
    section="disco-decomposition",
    outputs=two_decimals("S", "W", "T"),
    reference=lambda: decomposition(1),
)

task.right(lambda: (34 / 15, 22 / 3, 48 / 5))
task.right(lambda: {"T": 9.61, "W": 7.34, "S": 2.27})


def _slip(about: dict[str, Any], s: float = S, w: float = W) -> None:
    """Store a slip in S or W, with T from its definition and with T as their sum."""
    task.mistake(**about, score=2 / 3)(changed(task, S=s, W=w))
    task.mistake(**about, score=1 / 3)(changed(task, S=s, W=w, T=s + w))


_slip(shared.BRACKET_WEIGHT, s=(2 * G_AB - G_AA - G_BB) / 2)
_slip(shared.SIZES_TWICE, s=2 * 3 / 10 * D)
_slip(shared.PAIRS_UNWEIGHTED, s=D)
_slip(shared.NO_HALF, w=2 * W)
_slip(shared.GROUPS_UNWEIGHTED, w=G_AA + G_BB)
_slip(shared.GROUPS_UNWEIGHTED, w=(G_AA + G_BB) / 2)
task.mistake("no-half")(changed(task, S=2 * S, W=2 * W, T=2 * (S + W)))
task.mistake(**shared.DIAGONAL_LEFT_OUT, score=2 / 3)(changed(task, T=5 / 2 * 4.8))
task.mistake(**shared.HALF_THE_PAIRS, score=2 / 3)(changed(task, T=(S + W) / 2))


@task.calculation
def _(noted: Answer) -> dict[str, Any]:
    g_aa, g_bb, g_ab = noted([G_AA, G_BB, G_AB])
    s, w = noted(2 * 3 / 5 * (2 * g_ab - g_aa - g_bb)) / 2, g_aa + 3 / 2 * g_bb
    return {"S": s, "W": w, "T": sum(noted([s, w]))}
