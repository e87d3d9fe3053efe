"""`book`: all that can be refused is refused here, before any chapter runs."""

import os
import tempfile
from importlib.util import find_spec
from pathlib import Path

from solarkit.errors import InputError
from solarkit.files import Json, PathLike, shipped
from solarkit.folders import Folder
from solarkit.models.catalogue import models
from solarkit.options import FILE_OPTIONS, LADDER, READING, Options, with_options
from solarkit.report.assessment import Assessment, Source, Written
from solarkit.sky import Sky

OPTIONS = (*READING, *LADDER, "coefficients", "tilt", "azimuth", "sky_model", "tilt_range")
_EXTRA = ("sphinx", "myst_parser", "sphinx_book_theme", "sphinx-mathjax-offline")


@with_options(*OPTIONS)
def book(source: Source | None = None, folder: PathLike = "solarkit-book", **options: object) -> Written:
    """Write the thesis for a site: its web pages, notebooks, figures, tables and references.

    It takes a minute or two, and needs the `book` extra. An earlier book in the folder is replaced.
    If anything fails, or another file is in the way, nothing is written.

    Parameters
    ----------
    source
        As for `assess`. With none, it is the Hambantota book, with the studies, exercises and manual.
    folder
        Where the book goes. Open its `index.html`, whose path is returned.
    **options

    Examples
    --------
    >>> sk.book("graz", "thesis", name="Graz, Austria")  # doctest: +SKIP
    Wrote thesis/index.html
    """
    if not all(map(find_spec, _EXTRA)):
        raise InputError(
            'A book needs the `book` extra. In the checkout, run `pip install ".[book]"`.', "no_book_extra"
        )
    if not isinstance(folder, str | os.PathLike):
        raise InputError(f"The book needs the path of a folder; got {folder!r}.", "wrong_type")
    given, place = Options.of(options), Path(folder).expanduser()
    if source is None and given.given():
        raise InputError("Options need a source: a file, an example, pvgis or nasa-power.", "bad_option")
    _refuse_own_models(given)
    site = None if source is None else Assessment(source, **options)
    cautions, inputs = (tuple(site.warnings), site._inputs) if site else ((), [])
    chapters = sorted(shipped("notebooks").glob("0*.ipynb"))
    names = ["index.html", "references.bib", "perez_coefficients.json"]
    Folder(place, "book").check([*names, *(f"notebooks/{path.name}" for path in chapters)], inputs)

    from solarkit.books import site as pages  # these load matplotlib and IPython
    from solarkit.books import workers

    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "book")
        out.mkdir()
        values = _values(site, isinstance(source, Sky)) if site else {}
        done = workers.run_chapters(chapters, values, _settings(site, place) if site else {}, out)
        pages.write_site(done, site, out)
        files = {p.relative_to(out).as_posix(): p.read_bytes() for p in sorted(out.rglob("*")) if p.is_file()}
    Folder(place, "book").write(files, inputs)
    return Written(place / "index.html", cautions)


def _refuse_own_models(options: Options) -> None:
    own = [model.id for model in models() if not model.published]
    for name, value in options.given("sky_model", "split_model", "weather_model").items():
        if callable(value) or value in own:
            raise InputError(
                f"The chapters run apart from your program, so `{name}=` must be the id of one of solarkit's "
                "models. To use your own, register it in the notebooks that `solarkit lab` copies.",
                "bad_option",
            )


def _values(site: Assessment, is_sky: bool) -> Json:
    """What the chapters run with. The source is read already, so the options for reading it are spent."""
    values = site.options.given() | dict.fromkeys(site.options.given(*READING).keys() - {"albedo"})
    values |= {name: str(Path(str(values[name])).absolute()) for name in FILE_OPTIONS if values.get(name)}
    if site.sky.adaptation:
        values |= {"reference": None if is_sky else site.sky.adaptation.reference, "reference_options": None}
    return values | {"source": site.sky if is_sky else site.sky.measured.record, "output_dir": "."}


def _settings(site: Assessment, folder: Path) -> Json:
    """What her notebooks say, so that they run again where they lie. Data from Python is left as `...`."""

    def from_there(name: str) -> str:
        path, there = Path(name).expanduser().resolve(), (folder / "notebooks").resolve()
        if not path.is_file():
            return name
        return Path(os.path.relpath(path, there) if path.anchor == there.anchor else path).as_posix()

    sources = list(map(from_there, site._sources))
    files: Json = {name: from_there(path) for name, path in site.options.given(*FILE_OPTIONS).items()}
    if (reference := site.options.reference) is not None:
        files["reference"] = list(map(from_there, reference)) if isinstance(reference, list) else ...
    return site.options.given() | files | {"source": sources[0] if len(sources) == 1 else sources or ...}
