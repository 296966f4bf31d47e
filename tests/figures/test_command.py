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
    assert listed["wilks-size"].endswith("(m, k, sizes, alpha)")
    assert not (folder / "figures").exists()


def test_list_with_a_name_gives_defaults_meanings_and_ranges(capsys):
    assert main(["figures", "--list", "wilks-rejection"]) == 0
    assert (
        "  alpha=0.05\n      significance level; a number from 0.001 to 0.25"
        in capsys.readouterr().out
    )


@pytest.fixture
def asked(monkeypatch):
    """The options with which each figure would be drawn; test_every_figure does draw them all."""
    calls = {}

    class Blank:
        def __init__(self, name, **options):
            calls[name] = options

        def savefig(self, file):
            file.touch()

    monkeypatch.setattr("lehrmodul.figures.draw", Blank)
    return calls


@pytest.mark.parametrize(
    "words",
    [
        "wilks-size --set m=2 sizes=4,5 alpha=0,01",
        "--set m=2 sizes=4,5 alpha=0,01 wilks-size",
        "wilks-size --set m=2 --set sizes=4,5 m=2 --set alpha=0,01",
        "wilks-size --set m = 2, sizes=4,5,alpha=0,01",
    ],
)
def test_settings_are_understood_however_they_are_spread(words, asked):
    assert main(["figures", *words.split()]) == 0
    assert list(asked) == ["wilks-size"]
    assert asked["wilks-size"].items() >= {"m": "2", "sizes": "4,5", "alpha": "0,01"}.items()


def test_a_setting_goes_to_the_figures_that_have_it_and_the_others_are_named(asked, capsys):
    assert main(["figures", "wilks-tau", "anova-null", "--set", "m=2", "k=3"]) == 0
    assert [("m" in options, options["k"]) for options in asked.values()] == [
        (True, "3"),
        (False, "3"),
    ]
    assert capsys.readouterr().err == "lehrmodul: m does not apply to anova-null.\n"
    assert main(["figures", "--set", "l=5"]) == 0
    having = sum("l" in options for options in asked.values())
    assert f"l applies to {having} of {len(names())} figures" in capsys.readouterr().err


def test_the_look_reaches_the_figure(asked):
    look = ["--slides", "--size", "25,4x12.7cm", "--font", "DejaVu Serif", "--font-size", "10,5"]
    assert main(["figures", "wilks-tau", *look]) == 0
    expected = {"slides": True, "size": (10, 5), "font": "DejaVu Serif", "font_size": 10.5}
    assert asked["wilks-tau"].items() >= expected.items()


def test_without_a_name_every_figure_is_written(asked, folder, capsys):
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


def test_an_untidy_file_gives_the_picture_of_the_tidy_one(svg, folder):
    tidy = svg("pair-intervals", *OWN)
    assert "a − b" in tidy
    for content, options in [
        (TABLE.replace(",", ";").replace(".", ",").encode("utf-16"), []),
        ((TABLE + "b,-99,4\n").encode(), ["--missing", "-99"]),
        (TABLE.replace("a,4", "A,4").encode(), ["--merge-labels"]),
        (TABLE.replace("day\n", "day\nname,points,no.\n").encode(), ["--skip-rows", "2"]),
    ]:
        (folder / "table.csv").write_bytes(content)
        assert svg("pair-intervals", *OWN, *options) == tidy, options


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
        (["group-boxplots", "disco-bias", *OWN], "'disco-bias' does not take data"),
        (["wilks-tau", "--set", "alpah=0.1"], "wilks-tau: There is no parameter 'alpah'. Did you"),
        (["--set", "rho=0.1"], "Did you mean 'correlation'"),
        (["--set", "alpha=5"], "For 5%, write 0.05"),
        (["--set", "m=2", "--set", "m=3"], "m is set twice"),
        (["--set", "m", "2"], "PARAMETER=VALUE"),
        (["--set", "m="], "m must be"),
        (["--set", "seed=2"], "use --seed"),
        (["wilks-tau", "m=2"], "write --set before 'm=2'"),
        (["wilks-tau", "disco-bound", "--set", "alpha=0.25"], "disco-bound: alpha must be"),
        (["pillai-shares", "wilks-tau", "--set", "sizes=2"], "wilks-tau: MANOVA needs"),
        ([*OWN, "--set", "k=3"], "k cannot be set with data"),
        (["--slides", "--font-size", "60"], "font size must be"),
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


@pytest.mark.parametrize(
    "option",
    [
        "--format=gif",
        "--seed=-1",
        "--lang=fr",
        "--replications=x",
        "--size=16:9",
        "--font-size=big",
    ],
)
def test_a_bad_option_is_named(option, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["figures", option])
    assert option.split("=")[0] in capsys.readouterr().err
