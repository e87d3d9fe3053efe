"""What `book` refuses, what it does to a folder, and what it writes for a manuscript."""

import os
import subprocess
import sys

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import solarkit as sk
from solarkit.books import build, latex, numbers, references, workers
from solarkit.books.chapter import Chapter
from solarkit.folders import Folder


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_dir() or path.read_bytes() for path in folder.rglob("*")
    }


@pytest.fixture
def older(tmp_path):
    Folder(tmp_path / "book", "book").write({"index.html": b"old", "frames/figure-9-9/0.png": b"old"})
    (tmp_path / "book" / "notes.txt").write_text("mine")
    return tmp_path / "book"


def one_chapter(folder, code):
    """A folder with a chapter of the parameters and this code."""
    parameters = 'source = "hambantota"\nlatitude = None'
    cells = [new_markdown_cell("# 1. One"), new_code_cell(parameters, metadata={"tags": ["parameters"]})]
    nbformat.write(new_notebook(cells=[*cells, new_code_cell(code)]), folder / "01_geometry.ipynb")
    return folder


@pytest.mark.parametrize(
    "arguments, words",
    [
        (["nowhere.csv"], "There is no file"),
        (["kuching", "--sky-model", "none"], "none"),
        (["kuching", "--coefficients", "nowhere.json"], "Cannot read"),
        (["kuching", "--client", "A"], "unrecognized"),
        (["--latitude", "7"], "need a source"),
    ],
)
def test_bad_input_fails_before_any_chapter_runs(arguments, words, older, run, monkeypatch):
    monkeypatch.delattr(workers, "run_chapters")
    before = contents(older)
    status, _, errors = run("book", *arguments, "-o", older)
    assert (status, words in errors, contents(older)) == (2, True, before)


def test_a_changed_file_a_missing_extra_and_an_own_model_are_named_first(older, monkeypatch):
    monkeypatch.delattr(workers, "run_chapters")
    (older / "index.html").write_text("edited")
    with pytest.raises(sk.InputError, match=r"index\.html, which is not its own"):
        sk.book("kuching", older)
    with pytest.raises(sk.InputError, match="id of one of solarkit's"):
        sk.book("kuching", older, sky_model=lambda sky, plane: sky.dhi)
    monkeypatch.setitem(sys.modules, "sphinx", None)
    with pytest.raises(sk.InputError, match=r"\[book\]"):
        sk.book("nowhere.csv", older)


@pytest.mark.parametrize("model", [{"sky_model": "perez_1990"}, {"weather_model": "angstrom_fao"}])
def test_a_published_model_with_fixed_coefficients_is_not_taken_for_the_users(model, older):
    (older / "index.html").write_text("edited")  # so that the next check stops the book
    with pytest.raises(sk.InputError, match=r"index\.html, which is not its own"):
        sk.book("kuching", older, **model)


def test_a_chapters_refusal_comes_back_and_leaves_the_older_book(older, tmp_path, monkeypatch):
    code = "import solarkit as sk\nraise sk.InputError(f'{type(source).__name__}, {latitude}', 'odd')"
    monkeypatch.setattr(build, "shipped", lambda name: one_chapter(tmp_path, code))
    before = contents(older)
    with pytest.raises(sk.InputError, match="Record, None") as refusal:  # it came read, and is not read again
        sk.book("kuching", older, latitude=1.5)
    assert (refusal.value.code, contents(older)) == ("odd", before)


def test_an_unguarded_script_replaces_an_older_book_from_a_dataframe(older, tmp_path):
    one_chapter(tmp_path, "print(source.site.name)")
    (tmp_path / "script.py").write_text(
        "import pathlib, pandas as pd, solarkit as sk\n"
        "sk.books.build.shipped = lambda name: pathlib.Path.cwd()\n"
        "table = pd.DataFrame({'month': [1, 2, 3], 'ghi (kWh/m2/day)': [5.0, 5.5, 6.0]})\n"
        "print(*(each.message for each in sk.book(table, 'book', latitude=7, name='Village').warnings[:1]))\n"
    )
    settings = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, env=settings, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert done.stderr.count("1 of 1 done") == 1
    found = contents(older)
    assert (found["notes.txt"], "frames" in found) == (b"mine", False)
    assert len(done.stdout) > 30 and done.stdout[:30].encode() in found["index.html"]
    _, parameters, code = nbformat.read(older / "notebooks" / "01_geometry.ipynb", 4).cells
    assert (parameters.source, code.outputs[0].text) == ("source = ...\nlatitude = 7", "Village\n")


def test_numbers_close_up_across_chapters():
    texts = ["**Figure 1.2.** A", "**Figure 1.5.** B", r"$$x \tag{1.3}$$", "**Table 1.4.** C"]
    first = new_notebook(
        cells=[*map(new_markdown_cell, texts), new_code_cell('table(\n"1.4", t, "Figure 1.5")')]
    )
    later = new_notebook(cells=[new_markdown_cell("Figures 1.2 and 1.5, equation (1.3), 1.5 m, Figure 1.1.")])
    numbers.renumber([Chapter("01", first, []), Chapter("02", later, [])])
    assert first.cells[-1].source == 'table(\n"1.1", t, "Figure 1.2")'
    assert later.cells[0].source == "Figures 1.1 and 1.2, equation (1.1), 1.5 m, the full book's Figure 1.1."


@pytest.mark.parametrize(
    "text, expected",
    [
        ("R&D 5% a_b #1", r"R\&D 5\% a\_b \#1"),
        ("−2°, W/m²", r"\ensuremath{-}2\ensuremath{^\circ}, W/m\ensuremath{^2}"),
        ("Şen Å ø", r"{\c{S}}en {\r{A}} {\o}"),
        ("Δλ", r"\ensuremath{\Delta}\ensuremath{\lambda}"),
        (r"\x{$", r"\ensuremath{\backslash}x\ensuremath{\{}\ensuremath{\$}"),
        ("東\n\n京", "(U+6771) (U+4EAC)"),
    ],
)
def test_text_is_escaped_for_latex(text, expected):
    assert latex.escaped(text) == expected


def test_a_table_keeps_its_text_as_text_and_its_numbers_as_numbers():
    frame = pd.DataFrame({"=a": [-1.5, None, 2], "tilt": ["-3", "4", "–"]}, ["=1+1", "[x] & y", "*"])
    lines = latex.csv(frame).decode("utf-8-sig").splitlines()
    assert lines == [",'=a,tilt", "'=1+1,-1.5,-3", "[x] & y,,4", "*,2.0,–"]
    tex = latex.table(frame, "The *error* in $K_T$, in %.", "table-1-1").decode()
    assert r"\caption{The \emph{error} in $K_T$, in \%.}" in tex
    assert "{lrr}" in tex and r"{}[x] \& y & -- & 4 \\" in tex


def test_the_references_are_bibtex_with_the_unconfirmed_marked():
    details = "A b. *Solar Energy* 4, 1–19. doi:10.1/a_b"
    assert references.Work("Şen, Li and Wu (2007)", details, False).bibtex().splitlines() == [
        "@article{sen-li-and-wu-2007,",
        "  title = {{A b}},",
        "  journal = {Solar Energy},",
        "  volume = {4},",
        "  pages = {1--19},",
        "  note = {Not confirmed.},",
        r"  author = {{{\c{S}}en} and {Li} and {Wu}},",
        "  year = {2007},",
        "  doi = {10.1/a_b},",
        "}",
    ]
    assert {work.confirmed for work in references.works().values()} == {True, False}
    cited = references.cited("Erbs et al.\n(1982) and Chen et al. (2004), at NREL")
    assert [work.label[:10] for work in cited] == ["Chen, Ersi", "Erbs, Klei"]
