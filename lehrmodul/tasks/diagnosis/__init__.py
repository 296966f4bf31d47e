"""Finds out what went wrong, from an answer's results and from its code."""

from collections.abc import Sequence
from dataclasses import replace

from lehrmodul.tasks.diagnosis.declared import Comparison, symptom
from lehrmodul.tasks.diagnosis.faults import fault
from lehrmodul.tasks.diagnosis.finding import Finding
from lehrmodul.tasks.diagnosis.probes import Prober
from lehrmodul.tasks.diagnosis.relations import Relation, swapped_outputs
from lehrmodul.tasks.diagnosis.source import explain_exception, find_slips
from lehrmodul.tasks.model import Answer, ComputedTask, FunctionTask
from lehrmodul.tasks.trials import Outcome
from lehrmodul.tasks.work.calculation import Calculation

_MOST_FINDINGS = 3


def diagnose(
    task: ComputedTask,
    answer: Answer,
    outcomes: Sequence[Outcome],
    example: Outcome,
    calculation: Calculation | None = None,
) -> list[Finding]:
    """The mistakes recognised, the surest first. ``example`` is the failure that will be shown."""
    declared = Comparison(task, answer, outcomes)
    whole = declared.whole() or swapped_outputs(task, outcomes)
    slips = find_slips(task, answer, outcomes, example, calculation)
    wrong = {j for j in range(len(task.outputs)) if not all(one.is_right(j) for one in outcomes)}
    if whole and whole.complete:
        findings = [whole, *slips.beside_known_mistake()]
    elif slips.findings and example.error is not None:
        findings = slips.beside_error(explain_exception(task, answer, example.error))
    elif wrong <= slips.mended:
        prober = Prober(task, answer, outcomes) if isinstance(task, FunctionTask) else None
        misread = slips.only_point and prober and prober.misread_input()
        findings = [misread, *slips.beside_known_mistake()] if misread else list(slips.findings)
    elif whole and not slips.mended:
        findings = [*slips.findings, whole]
    else:
        rest = sorted(wrong - slips.mended)
        findings = [
            *slips.findings,
            *_from_results(task, answer, outcomes, example, declared, rest),
        ]
    return findings[:_MOST_FINDINGS]


def _from_results(
    task: ComputedTask,
    answer: Answer,
    outcomes: Sequence[Outcome],
    example: Outcome,
    declared: Comparison,
    wrong: Sequence[int],
) -> list[Finding]:
    """What the results show about the ``wrong`` outputs."""
    prober = Prober(task, answer, outcomes) if isinstance(task, FunctionTask) else None
    own = {j: declared.in_output(j) for j in wrong}
    if not all(own.values()) and prober and (misread := prober.misread_input()):
        return [misread]

    related = {j: Relation(task, answer, outcomes, j).find() for j in wrong if not own[j]}
    findings = [*filter(None, own.values()), *_name_outputs(task, related)]
    unexplained = [j for j, finding in related.items() if not finding]
    if not findings and prober:
        found = prober.ignored_parameter() or prober.assumption()
        findings = [found] if found else []
    if not findings and (shown := symptom(task, answer, outcomes)):
        findings = [shown]
    findings += _name_outputs(task, {j: fault(task, answer, example, j) for j in unexplained})
    first_of_each = {finding.id: finding for finding in reversed(findings)}
    return [one for one in findings if first_of_each[one.id] is one]


def _name_outputs(task: ComputedTask, by_output: dict[int, Finding | None]) -> list[Finding]:
    """Say which outputs each finding concerns, unless it is all of them."""
    named = []
    for finding in filter(None, by_output.values()):
        names = tuple(task.outputs[j].name for j, other in by_output.items() if other == finding)
        named.append(
            finding if len(names) == len(task.outputs) else replace(finding, outputs=names)
        )
    return named
