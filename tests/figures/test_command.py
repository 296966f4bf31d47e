"""`lehrmodul figures`"""

import os
import subprocess
import sys

import pytest

from lehrmodul.cli import main
from lehrmodul.figures import names

pytestmark = pytest.mark.slow

TABLE = "group,score,day\na,1.5,1\na,2.5,2\na,4,3\nb,5,1\nb,7.25,2\nb,6,3\n"
OWN = ["--data", "table.csv", "--response", "score", "--group", "group"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "table.csv").write_text(TABLE, encoding="utf-8")
    return tmp_path


@pytest.fixture
def svg(folder):
    """Run the command for one figure, and return its file."""

    def run(name, *options):
        assert main(["figures", name, "--format", "svg", *options]) == 0
        return (folder / "figures" / f"{name}.svg").read_text(encoding="utf-8")

    return run


@pytest.mark.parametrize(
    ("lang", "line"),
    [
        ("en", "Permutation distribution of Pillai's trace [simulation] [own data]"),
        ("de", "Permutationsverteilung von Pillais Spur [Simulation] [eigene Daten]"),
    ],
)
def test_list_describes_every_figure_and_writes_nothing(lang, line, capsys, folder):
    assert main(["figures", "--list", "--lang", lang]) == 0
    listed = dict(row.split(maxsplit=1) for row in capsys.readouterr().out.splitlines())
    assert list(listed) == names()
    assert listed["manova-permutations"] == line
    assert not (folder / "figures").exists()


def test_without_a_name_every_figure_is_written(monkeypatch, folder, capsys):
    class Blank:
        def savefig(self, file):
            file.touch()

    # test_every_figure draws them all.
    monkeypatch.setattr("lehrmodul.figures.draw", lambda name, **options: Blank())
    assert main(["figures", "--out", "new/slides"]) == 0
    assert sorted(file.name for file in folder.glob("new/slides/*")) == sorted(
        f"{name}.png" for name in names()
    )
    assert capsys.readouterr().out.endswith(f": {len(names())}\n")


def test_another_process_at_another_time_writes_the_same_bytes(folder):
    formats = {"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF"}
    arguments = ["figures", "anova-null", "--seed", "7", "--replications", "50", "--format"]
    script = f"from lehrmodul.cli import main\nfor f in {list(formats)}: main({arguments} + [f])"
    environment = os.environ | {"SOURCE_DATE_EPOCH": "0", "PYTHONHASHSEED": "1"}
    subprocess.run([sys.executable, "-c", script], env=environment, check=True)
    for kind, signature in formats.items():
        assert main([*arguments, kind, "--out", "again"]) == 0
        content = (folder / "again" / f"anova-null.{kind}").read_bytes()
        assert content.startswith(signature)
        assert content == (folder / "figures" / f"anova-null.{kind}").read_bytes()


def test_seed_replications_and_language_reach_the_figure(svg):
    usual = svg("anova-null")
    assert svg("anova-null", "--seed", "1", "--replications", "10000") == usual
    assert svg("anova-null", "--seed", "0") != usual
    assert svg("anova-null", "--replications", "50") != usual
    assert "Density" in usual
    assert "Dichte" in svg("anova-null", "--lang", "de")


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (TABLE.replace(",", ";").replace(".", ",").encode("utf-16"), []),
        ((TABLE + "b,-99,4\n").encode(), ["--missing", "-99"]),
        (TABLE.replace("a,4", "A,4").encode(), ["--merge-labels"]),
        (TABLE.replace("day\n", "day\nname,points,no.\n").encode(), ["--skip-rows", "2"]),
    ],
)
def test_an_untidy_file_gives_the_picture_of_the_tidy_one(content, options, svg, folder):
    tidy = svg("pair-intervals", *OWN)
    assert "a − b" in tidy
    (folder / "table.csv").write_bytes(content)
    assert svg("pair-intervals", *OWN, *options) == tidy


def test_own_data_get_the_figures_that_fit_and_a_reason_for_each_other(folder, capsys):
    (folder / "table.csv").write_text(TABLE.replace("7.25", ""), encoding="utf-8")
    assert main(["figures", *OWN, "--block", "day", "--format", "svg"]) == 0
    written = sorted(file.stem for file in folder.glob("figures/*"))
    assert written == ["block-profiles", "pair-intervals", "residual-checks"]
    *_, dropped, left_out = capsys.readouterr().err.splitlines()
    assert "Dropped 1 of 6 rows" in dropped
    assert "block-effects is left out: The figure needs exactly one observation" in left_out


def test_a_character_without_a_glyph_gets_one_note(svg, folder, capsys):
    (folder / "table.csv").write_text(TABLE.replace("b,", "対照,"), encoding="utf-8")
    svg("pair-intervals", *OWN)
    assert capsys.readouterr().err.count("\n") == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["wilks-tau", "wilks-taw"], "Did you mean 'wilks-tau'"),
        (["--replications", "5"], "from 20 to"),
        (["--out", "table.csv"], "table.csv is a file"),
        (["wilks-tau", "--out", "table.csv/slides"], "table.csv"),
        (["--data", "table.csv"], "also give --response and --group"),
        (["--block", "day"], "also give --data"),
        (["group-boxplots", "wilks-tau", *OWN], "'wilks-tau' does not take data"),
        ([*OWN, "--data", "lost.csv"], "no file lost.csv"),
        ([*OWN, "--data", "lost.csv", "--lang", "de"], "gibt es nicht"),
        ([*OWN, "--group", "grop"], "'group'"),
        ([*OWN[:2], "--response", "group", "--group", "day"], "row 2"),
        ([*OWN, "--response", "day", "--block", "group"], "Name fewer responses"),
        ([*OWN, "--missing", "b"], "'group' has 1 distinct"),
        (["block-effects", *OWN, "--block", "day", "--skip-rows", "2"], "block-effects: "),
    ],
)
def test_a_mistake_gets_a_clear_line_and_no_files(arguments, message, capsys, folder):
    assert main(["figures", *arguments]) == 1
    assert message in capsys.readouterr().err.splitlines()[-1]
    assert [file.name for file in folder.iterdir()] == ["table.csv"]


@pytest.mark.parametrize("option", ["--format=gif", "--seed=-1", "--lang=fr", "--replications=x"])
def test_a_bad_option_is_named(option, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["figures", option])
    assert option.split("=")[0] in capsys.readouterr().err
