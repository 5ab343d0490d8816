"""Codes as people keep them."""

import json
from pathlib import Path

import pytest

from support import FIXTURES, json_lines, zrace
from zrace.api import InputError
from zrace.instances.code_files import read_code

CODE = [0b0000, 0b0011, 0b1100, 0b1111]
SOLUTION = "".join(f"x#{word + 1} {int(word in CODE)}\n" for word in range(16))
FORMS = {
    "lines.txt": "0000\n0011\n1100\n1111\n",
    "one line.txt": "C = {0000, 0011, 1100, 1111}",
    "spaced.txt": "My code\n\n0 0 0 0\n0 0 1 1  # pair\n1 1 0 0\n1 1 1 1",
    "grouped.txt": "00 00\n00 11\n11 00\n11 11",
    "matrix.csv": "x1;x2;x3;x4\n0;0;0;0\n0;0;1;1\n;;;\n1;1;0;0\n1;1;1;1\n",
    "columns.csv": 'id,"Word",weight\n1,"0000",0\n2,"0011",2\n3,"1100",2\n4,"1111",4\n',
    "notes.csv": '#;word;note\n1;0000;"a; b"\n2;0011;\n3;1100;x\n4;1111;n/a\n',
    "titled.txt": "Code, n = 4, M = 4\n0000, 0011\n1100, 1111",
    "numpy.txt": "\n".join(" ".join(f"{int(b):.18e}" for b in f"{w:04b}") for w in CODE),
    "strings.json": '{"n": 4, "codewords": ["0000", "0011", "1100", "1111"]}',
    "matrix.json": "[[0,0,0,0],[0,0,1,1],[1,1,0,0],[1,1,1,1]]",
    "unquoted.yaml": "code:\n  - 0000\n  - 0011\n  - 1100\n  - 1111\n",
    "yaml.txt": "- 0000\n- 0011\n- 1100\n- 1111\n",
    "vertices.txt": "c from Sloane's graph\n1 4 13 16",
    "values.txt": "0, 3, 12, 15",
    "gurobi.sol": "# Objective value = 4\n" + SOLUTION.replace("x#4 1", "x#4 0.9999999997"),
    "indexed.sol": "".join(f"x[{word}] {int(word in CODE)}\n" for word in range(16)),
    "exported.sol": "objective value: 4\nx0000 1 \t(obj:0)\nx0011 1\nx1100 1\nx1111 1\nz2 2\n",
}


def read(name, text, notation=None):
    Path(name).write_text(text, encoding="utf-16", newline="\r\n")
    return [word for word, _ in read_code(Path(name), 4, notation)]


@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_same_code(name):
    assert read(name, FORMS[name]) == CODE


@pytest.mark.parametrize(
    ("text", "notation", "words"),
    [
        ("0\n11\n1100\n1111", "bits", CODE),
        ("4 13", "vertices", [3, 12]),
        ("3 12", "values", [3, 12]),
        ("1\n10", "vertices", [0, 9]),
    ],
)
def test_an_ambiguous_file_names_the_flag_that_settles_it(text, notation, words):
    with pytest.raises(InputError, match=f"--as {notation}"):
        read("code.txt", text)
    assert read("code.txt", text, notation) == words


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0000\n00111", "code.txt:2: a word has 5 bits, but --n is 4"),
        ("0000\n0021", "code.txt:2: '0021' is not a bit string"),
        ("0000\n11O0", "code.txt:2: '11O0' is neither"),
        ("O011\n1100", "code.txt:1: 'O011' is neither"),
        ("NaN,0,0,0\n0,0,1,1", "code.txt:1: 'NaN' is neither"),
        ("word,weight\n,0\n0011,2", "code.txt:2: expected 2 columns"),
        ("#REF!,0,0,0\n0,0,1,1", "code.txt:1: '#REF!' is neither"),
        ("1 4 99", "code.txt:1: '99' is not among vertex numbers"),
        ("x#1 1\nx#2 0.5", "code.txt:2: x#2 must be 0 or 1"),
        ("# empty", "holds no words"),
    ],
)
def test_bad_code_file(text, message):
    with pytest.raises(InputError) as error:
        read("code.txt", text)
    assert message in str(error.value)


def test_a_certificate_can_be_imported_again():
    path = FIXTURES / "format-1/certificates/f-optimal-n7-t1-size18.json"
    words = json.loads(path.read_text())["witness"]["codewords"]
    assert [word for word, _ in read_code(path, 7)] == [int(word, 2) for word in words]


def test_import_reports_and_certifies():
    Path("code.txt").write_text(FORMS["lines.txt"])
    assert "4 words, profile 1+0+2+0+1, 4 free" in zrace("import", "code.txt", "--n", 4).stdout
    (line,) = json_lines(zrace("import", "code.txt", "--n", 4, "--json").stdout)
    assert (line["status"], line["value"], line["evidence"]) == ("feasible", 4, "none")
    zrace("verify", line["certificate"])


def test_import_names_two_words_that_collide():
    Path("code.txt").write_text("0000\n0011\n0110\n")
    done = zrace("import", "code.txt", "--n", 4, status=1)
    assert "0011 (line 2) and 0110 (line 3) collide" in done.stderr
    assert not Path("results").exists()
