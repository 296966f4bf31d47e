"""Each explorer's buttons show what its chapter promises. The browser tests hold the scripts."""

import pytest

from lehrmodul.course.explorers import EXPLORERS
from lehrmodul.course.explorers.render import as_html, stand_in


def presets(name):
    explorer = EXPLORERS[name]
    return {
        preset.label.en: explorer.results(explorer.values(preset)) for preset in explorer.presets
    }


def test_means_across_the_correlation_stand_out_and_along_it_do_not():
    results = presets("manova")
    along, across = results["Along the correlation"], results["Across the correlation"]
    # The means are ±0.4 (1, ±1), and W = 42 Σ has the eigenvalues 42 (1 ± 0.8) in those directions.
    assert along["root1"] == pytest.approx(30 * 0.32 / (42 * 1.8))
    assert across["root1"] == pytest.approx(30 * 0.32 / (42 * 0.2))
    assert across["p_wilks"] < 0.05 < along["p_wilks"]
    assert results["Equal means"]["wilks"] == pytest.approx(1)


def test_block_effects_lower_only_the_one_way_f():
    results = presets("blocks")
    equal, different = results["Equal blocks"], results["Very different blocks"]
    # MS_tr = 4, SSE = 6 · 0.7², and a gap of 2 between the blocks gives SS_bl = 60.
    assert [equal["f_two"], different["f_two"]] == pytest.approx([4 / 0.49] * 2)
    assert [equal["f_one"], different["f_one"]] == pytest.approx([36 / 2.94, 36 / 62.94])
    assert different["p_two"] < 0.05 < different["p_one"]


def test_only_disco_below_index_two_sees_a_difference_in_spread():
    verdicts = {
        label: (result["p_disco"] < 0.05, result["p_wilks"] < 0.05)
        for label, result in presets("disco").items()
    }
    assert verdicts == {
        "Spread only": (True, False),
        "Spread only, a = 2": (False, False),
        "Shift only": (True, True),
        "No difference": (False, False),
    }


def test_readers_without_scripts_and_on_paper_get_the_numbers_too():
    assert ">8,16</span>" in as_html(EXPLORERS["blocks"], "de")
    _, table = stand_in(EXPLORERS["blocks"], "de")
    assert "F (mit Blöcken) 8,16 8,16 8,16 0,00" in " ".join(table.astext().split())
