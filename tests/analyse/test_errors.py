from string import Formatter

import pytest

from lehrmodul.analysis.messages import MESSAGES

TABLE = (
    "id,group,block,score,same,age\n1,A,x,1,5,20\n2,A,y,2,5,ca. 21\n3,B,x,4,5,22\n4,B,y,7,5,23\n"
)
NESTED = "group,block,score\nA,x,1\nA,x,2\nB,y,4\nB,y,7\n"
TWO_WAY = "--response score --group group --block block"


@pytest.mark.parametrize(
    ("content", "options", "english", "german"),
    [
        (TABLE, "", "--wide is enough. The columns are 'id'", "genügt --wide"),
        (TABLE, "--response scroe --group group", "Did you mean 'score'?", "Meinten Sie „score“?"),
        (TABLE, "--response weight --group group", "The columns are 'id'", "Die Spalten sind"),
        (TABLE, "--response score,age --group group", "not commas", "nicht durch Kommas"),
        (TABLE, "--response age --group group", "row 3: 'ca. 21'", "Zeile 3: „ca. 21“"),
        (TABLE, "--response block --group group", "holds text", "enthält Text"),
        (TABLE, "--response score --group score", "named twice", "zweimal"),
        (TABLE, "--response score --group id", "only one observation", "nur eine Beobachtung"),
        (TABLE, "--response score same --group id", "only one observation", "nur eine Beobachtung"),
        (TABLE, "--response score --group same", "only one group", "nur eine Gruppe"),
        (TABLE, "--response same --group group", "All values are equal", "alle Werte gleich"),
        (
            TABLE,
            "--response score id --group group --block block",
            "one response",
            "einer Zielvariablen",
        ),
        (TABLE, "--response score --group group --interaction", "with --block", "mit --block"),
        (TABLE, TWO_WAY + " --interaction", "one observation per cell", "je Zelle"),
        (TABLE, TWO_WAY + " --skip-rows 5", "no degree of freedom", "keinen Freiheitsgrad"),
        (TABLE, TWO_WAY + " --sheet Data", "--sheet does not apply", "--sheet gilt nicht"),
        (TABLE, "--wide --group group", "'A' is repeated", "mehrfach"),
        (NESTED, TWO_WAY, "disconnected", "unzusammenhängend"),
        (NESTED + "A,y,3\n", TWO_WAY + " --interaction", "('B', 'x')", "(„B“, „x“)"),
        ("g,y\nA,1\nB,2\n", "--wide", "two columns of blocks", "zwei Blockspalten"),
        ("g,y\nA,\nB,NA\n", "--response y --group g", "No row is complete", "Keine Zeile"),
        ("g,y\nA,1\nA,2\nB,1e200\n", "--response y --group g", "row 4", "Zeile 4"),
        ("g;y\nA;987\nB;1.234\n", "--response y --group g", "with --decimal", "mit --decimal"),
    ],
)
def test_a_mistake_gives_one_line_in_the_chosen_language(
    analyse, write, content, options, english, german
):
    for lang, words in (("en", english), ("de", german)):
        run = analyse(write(content), options, "--lang", lang)
        assert (run.status, run.out, run.err.count("\n")) == (1, "", 1)
        assert words in run.err


def test_a_name_in_another_case_is_taken_and_said_so(analyse, write):
    run = analyse(write(TABLE), "--response SCORE --group group")
    assert "The column 'score' was taken for 'SCORE'" in run.text


@pytest.mark.parametrize("option", ["--alpha 5", "--alpha nan", "--index 0", "--permutations -1"])
def test_an_option_out_of_range_is_named(analyse, write, capsys, option):
    with pytest.raises(SystemExit, match="2"):
        analyse(write(TABLE), f"{TWO_WAY} {option}")
    assert f"argument {option.split()[0]}" in capsys.readouterr().err


def test_both_languages_use_the_same_details():
    for code, text in MESSAGES.items():
        german, english = (
            {part[1] for part in Formatter().parse(t)} - {None} for t in (text.de, text.en)
        )
        assert german == english, code
