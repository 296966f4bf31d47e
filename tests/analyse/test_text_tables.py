import codecs
import math
import unicodedata

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from lehrmodul import DataWarning, InputError, read_table
from lehrmodul.data.tables import model

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = pd.DataFrame(
    {"Gruppe": ["früh", "früh", "spät", "spät"], "x": [11, -3, 7, 10], "y": [4.25, 0.5, -1.5, 3.0]}
)
COMMAS = "Gruppe,x,y\nfrüh,11,4.25\nfrüh,-3,0.5\nspät,7,-1.5\nspät,10,3\n"
GERMAN = COMMAS.replace(",", ";").replace(".", ",")
TABS = COMMAS.replace(",", "\t")
SPACES = COMMAS.replace(",", " ")


def each_line(text, change):
    return "".join(change(i, line) + "\n" for i, line in enumerate(text.splitlines()))


def quoted(line, delimiter=","):
    return delimiter.join(f'"{field}"' for field in line.split(","))


ORDINARY = {
    "commas": COMMAS,
    "semicolons": COMMAS.replace(",", ";"),
    "decimal commas": GERMAN,
    "tabs": TABS,
    "tabs and decimal commas": TABS.replace(".", ","),
    "spaces": SPACES,
    "aligned": each_line(COMMAS, lambda _, line: "{:>8}{:>5}{:>7}".format(*line.split(","))),
    "spaces and decimal commas": SPACES.replace(".", ","),
    "quoted decimal commas": each_line(COMMAS, lambda _, line: quoted(line).replace(".", ",")),
    "spaces around quotes": each_line(COMMAS, lambda _, line: quoted(line, " , ")),
    "space after comma": COMMAS.replace(",", ", "),
    "utf-8 mark": codecs.BOM_UTF8 + COMMAS.encode(),
    "utf-16": TABS.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + TABS.encode("utf-16-be"),
    "utf-16 without mark": TABS.encode("utf-16-le"),
    "windows-1252": GERMAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac line ends": COMMAS.replace("\n", "\r"),
    "decomposed umlaut": COMMAS.replace("früh", unicodedata.normalize("NFD", "früh"), 1),
    "sep line": "sep=;\n" + GERMAN,
    "title": "Pilot study\n" + COMMAS,
    "padded title": "Pilot study;;\n;;\n" + GERMAN,
    "title with a comma": "Pilot study, 2024\n" + COMMAS,
    "title with many commas": "Pilot, lab, spring, all cases\n" + COMMAS,
    "title as wide as the table": "Pilot, lab, spring\n\n" + COMMAS,
    "title over spaces": "Pilot study\n" + SPACES,
    "long title over spaces": "The pilot study of last spring\n" + SPACES,
    "title with semicolons": "Pilot; spring\nExported:,2024\n" + COMMAS,
    "comments": "# exported today\n" + COMMAS.replace("spät,7", "# second day\nspät,7"),
    "empty rows": "\n\n" + COMMAS.replace("spät,7", ",,\n  \nspät,7") + ",,\n\n",
    "empty columns": each_line(GERMAN, lambda _, line: ";" + line.replace(";", ";;", 1) + ";;"),
    "delimiter after data rows": each_line(COMMAS, lambda i, line: line + "," * (i > 0)),
    "R write.csv": each_line(COMMAS, lambda i, line: f'"{i or ""}",{line}'),
    "R write.csv2": each_line(GERMAN, lambda i, line: f'"{i or ""}";{line}'),
    "R write.table": each_line(SPACES, lambda i, line: f'"{i}" {line}' if i else line),
    "R write.table with commas": each_line(COMMAS, lambda i, line: f'"{i}",{line}' if i else line),
    "pandas index": CLEAN.to_csv(),
    "SPSS numbers": GERMAN.replace("0,5", ",50"),
    "typographic minus": COMMAS.replace("-", "−"),
    "exponent": GERMAN.replace("4,25", "4,25E+00"),
}


@pytest.mark.parametrize("form", ORDINARY)
def test_an_ordinary_file_reads_as_the_clean_one(write, form):
    assert_frame_equal(read_table(write(ORDINARY[form])), CLEAN)


@pytest.mark.parametrize(
    "word", ["", " ", "NA", "n/a", "NaN", ".", "-", "#NV", "#NULL!", "k.A.", "?"]
)
def test_usual_spellings_of_a_missing_number(write, word):
    table = read_table(write(GERMAN.replace("0,5", word)))
    assert table["y"].tolist() == pytest.approx([4.25, math.nan, -1.5, 3], nan_ok=True)


def test_none_and_minus_are_labels_but_na_is_not(write):
    table = read_table(write("drug,y\nNone,1\n-,2\n+,3\nNA,4\n#1,5\n"))
    assert table["drug"].fillna("missing").tolist() == ["None", "-", "+", "missing", "#1"]


def test_declared_missing_values_match_as_numbers_and_as_words(write):
    table = read_table(write("g;y\nA;-99,00\nrefused;1,5\nB;refused\n"), missing=[-99, "refused"])
    assert table.isna().to_numpy().tolist() == [[False, True], [True, False], [False, True]]


@pytest.mark.parametrize(
    ("names", "index"), [(("P1", "P2"), ["P1", "P2"]), ((7, 3), [7, 3]), ((1, 2), [0, 1])]
)
def test_row_names_become_the_index(write, names, index):
    table = read_table(write('"","g","y"\n"{}","A",1.5\n"{}","B",2\n'.format(*names)))
    assert (list(table.columns), list(table.index)) == (["g", "y"], index)


def test_numbered_blocks_are_a_header(write):
    table = read_table(write("tyre,1,2,3\nA,22.5,24.3,24.9\nB,21.5,21.3,23.9\n"))
    assert (list(table.columns), table["2"].tolist()) == (["tyre", "1", "2", "3"], [24.3, 21.3])


@pytest.mark.parametrize(
    ("content", "values"),
    [
        ("g;y\nA;1.234,5\nB;987\nB;1.100\n", [1234.5, 987, 1100]),
        ("g;y\nA;1\u00a0234,5\nB;987\n", [1234.5, 987]),
        ('g,y\nA,"1,234.5"\nB,987\n', [1234.5, 987]),
        ("g;y\nA;1,234\nB;2,500\n", [1.234, 2.5]),
        ("g,y\nA,1.234\nB,2.500\n", [1.234, 2.5]),
        ("g;y\nA;1.234\nB;0.500\n", [1.234, 0.5]),
        ("g\tx\ty\nA\t0.5\t1.234\nB\t1\t2.500\n", [1.234, 2.5]),
        ("g,y\nDose 10 mg,35\nDose 20 mg,36\n", [35, 36]),
        ("g\ty\nGroup 1\t35\nGroup 2\t36\n", [35, 36]),
        ('note,y\n"two\nlines, quoted",1\nplain,2\n', [1, 2]),
        ("y\n1,5\n2\n3\n4\n", [1.5, 2, 3, 4]),
    ],
)
def test_numbers_that_the_file_settles(write, content, values):
    assert read_table(write(content))["y"].tolist() == values


@pytest.mark.parametrize(
    ("content", "message", "options", "values"),
    [
        ("g;y\nA;987\nB;1.234\n", r"row 3.*'1.234'.*decimal=", {"decimal": ","}, [987, 1234]),
        ("g\ty\nA\t1,234\nB\t2,500\n", "decimal=", {"decimal": ","}, [1.234, 2.5]),
        ("g,y\nname,ms\nA,1\nB,2\n", "Rows 1, 2.*skip_rows=", {"skip_rows": 2}, [1, 2]),
        ("A,1\nA,2\nB,3\n", "Row 1 looks like data.*header=", {"header": 0}, [1, 2, 3]),
        ("dose,5,10\nA,1,2\nB,3,4\n", "header=", {"header": 1}, [2, 4]),
        (b"g,y\nA,1\nz\x81ge,2\n", "Row 3.*encoding=", {"encoding": "cp850"}, [1, 2]),
        ("g y\nA 1\nB\nC 3\n", "Row 3 has 1 fields.*skip_rows=", {"skip_rows": [3]}, [1, 3]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(
    write, content, message, options, values
):
    path = write(content)
    with pytest.raises(InputError, match=message):
        read_table(path)
    assert read_table(path, **options).iloc[:, -1].tolist() == values


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,g,y\n1,A,4,29\n2,A,3,94\n3,B,1,25\n", "Row 2 has 4 fields.*decimal mark"),
        ("g;y\nA;1\nB;2;3\nC;4\nD;5\n", "Row 3 has 3 fields"),
        ('g,y\nA,1\n"B,2\nC,3\n', "quotation mark in row 3"),
        ("g,y\nfrüh,1\n".encode() + "früh,2\n".encode("cp1252"), "Row 3 is not valid UTF-8"),
        ("", "no rows"),
        ("g,y\n", "no rows"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), r"\.xls"),
        (bytes(range(256)) * 4, "not a text table"),
        ("%PDF-1.7\n", "not a text table"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"$FL2 cut off", "damaged"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(write, content, message):
    with pytest.raises(InputError, match=message):
        read_table(write(content))


@pytest.mark.parametrize(
    ("content", "message", "last"),
    [
        ("Title\n\ng,y\nA,1\n\nB,ca. 2\nB,3\n", "'y', row 6: 'ca. 2' is not", ["1", "ca. 2", "3"]),
        ("g,y\nA,1\nB,inf\nB,3\n", "row 3: 'inf'", ["1", "inf", "3"]),
        ("g;y\nA;1,5\nB;2.5\nB;3,5\n", "row 3: '2.5' does not fit", ["1,5", "2.5", "3,5"]),
        ("g;y\nA;1,5\nB;2.500\nB;3,5\n", "row 3: '2.500' does not fit", ["1,5", "2.500", "3,5"]),
        ("x;y\n1,5;987\n2;1.234\n", "'1.234' was read as 1234", [987, 1234]),
        (
            "y,g\n1,F2F\n2,f2f\n3,F2 F\n",
            "'F2F', 'f2f', 'F2 F'.*rows 2, 3, 4",
            ["F2F", "f2f", "F2 F"],
        ),
        ("y,g\n1,A\n2,A \n", "'A', 'A ' differ only in surplus spaces", ["A", "A"]),
        ("g,y\nA,1\nB,2\nTotal,3\n", r"Row 4 \('Total'\) was left out", [1, 2]),
        ("g,y\nA,1\nB,2\n\nSource: the lab\n", "Row 5 .* left out", [1, 2]),
        ("y,y\n1,2\n3,4\n", r"now called 'y', 'y \(2\)'", [2, 4]),
        ("y,g\n1,früh\n".encode("mac_roman"), "row 2.*encoding=", ["frŸh"]),
    ],
)
def test_nothing_is_misread_in_silence(write, content, message, last):
    with pytest.warns(DataWarning, match=message):
        table = read_table(write(content))
    assert table.iloc[:, -1].tolist() == last


def test_a_short_row_is_reported(write):
    with pytest.warns(DataWarning, match="fewer fields.*row 3"):
        table = read_table(write("g,x,y\nA,1,2\nB,3\nB,5,6\n"))
    assert table["y"].isna().tolist() == [False, True, False]


def test_a_group_called_total_is_kept(write):
    assert len(read_table(write("g,y\nnone,1\nnone,2\ntotal,3\ntotal,4\n"))) == 4


@pytest.mark.parametrize(
    "options",
    [
        {"decimal": ";"},
        {"delimiter": "ab"},
        {"encoding": "hex"},
        {"header": -1},
        {"header": 99},
        {"sheet": "Data"},
    ],
)
def test_a_bad_option_is_named(write, options):
    with pytest.raises(InputError, match=next(iter(options))):
        read_table(write(COMMAS), **options)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match=r"no file .*absent\.csv"):
        read_table(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_table(tmp_path)


@pytest.mark.slow
def test_size_limits(write):
    with pytest.raises(InputError, match="5 million cells"):
        read_table(write("a,b,c\n" + "1,2,3\n" * (model.MAX_CELLS // 3 + 1)))
    path = write("")
    with path.open("r+b") as file:
        file.truncate(model.MAX_BYTES + 1)
    with pytest.raises(InputError, match="50 MB"):
        read_table(path)
