"""One result for a site: its figures, its summary and its report, the same for every caller."""

import os
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from urllib.parse import quote

import pandas as pd
from markupsafe import Markup

from solarkit import display, wording
from solarkit.errors import InputError, Notice
from solarkit.files import Json, PathLike
from solarkit.options import Options, with_options
from solarkit.records.read import Input
from solarkit.records.record import Record
from solarkit.report.folder import report_folder
from solarkit.report.page import show_outputs
from solarkit.report.tables import number_files
from solarkit.sky import Sky, sky_for
from solarkit.studies import yields
from solarkit.studies.answer import answer
from solarkit.studies.assessment import Studies
from solarkit.studies.summary import summary

Source = Input | Record | Sky


class Assessment(Studies, display.Displayed):
    """A site under one set of options, from `assess`. Each figure is computed when it is first asked for.

    Attributes
    ----------
    sky
        The `Sky` that it all rests on.
    optimum
        The best fixed plane, an `Optimum`.
    yields
        A `Yield` by name for each face or other mounting that was asked for, and for the "Best plane".
    warnings
        What to know before trusting the figures, each with a `code` and a `message`.

    Examples
    --------
    >>> site = sk.assess("greensboro", tilt=20, azimuth=135)
    >>> site.optimum.tilt, list(site.yields)
    (32.0, ['Your roof', 'Best plane'])
    """

    def __init__(self, source: Source = "hambantota", **options: object) -> None:
        given = Options.of(options)
        super().__init__(sky_for(source, given), given)
        sources = source if isinstance(source, list | tuple) else [source]
        self._sources = [os.fspath(each) for each in sources if isinstance(each, str | os.PathLike)]
        self._inputs = [Path(each).absolute() for each in (*self._sources, *given.files())]
        self._sections: dict[str, list[Json]] = {}

    @property
    def reliable(self) -> bool:
        """False if one of `warnings` says that the results are wrong. There is then no uncertainty."""
        return self.sky.reliable

    def to_frame(self) -> pd.DataFrame:
        """A row for each of `yields`, with its `loss_pct` of light against the plane that gets most.

        Examples
        --------
        >>> sk.assess("greensboro", ground_coverage=0.4).to_frame()[["tilt", "kwh_per_kwp"]].round()
                            tilt  kwh_per_kwp
        Rows on the ground  27.0       1366.0
        Best plane          32.0       1390.0
        """
        made = list(self.yields.values())
        table = yields.table(made).set_axis(list(self.yields))
        return table.assign(loss_pct=[self.loss_pct(each) for each in made])

    def summary(self) -> Json:
        """All the numbers as plain data: the contents of `summary.json`, with energies in kWh.

        Examples
        --------
        >>> round(sk.assess("greensboro").summary()["horizontal"]["annual_kwh_m2"])
        1566
        """
        return summary(self)

    def show(self, *sections: str) -> None:
        """Show sections of the report in a notebook, or with none named, all of them.

        They are "answer", "resource", "direction", "electricity", "rows", "moving", "uncertainty", "method",
        "provenance" and "measured_planes". One that does not apply to the site shows nothing.

        Examples
        --------
        >>> sk.assess("kuching").show("answer")
        {...Kuching...}
        """
        for shown in self._shown_by(*sections).values():
            show_outputs(shown)

    def write_report(self, folder: PathLike) -> "Written":
        """Write `report.html`, `report.ipynb`, `summary.json` and the tables, and return the page's path.

        An earlier report in the folder is replaced. If any other file is in the way, nothing is written.

        Examples
        --------
        >>> sk.assess("kuching", client="Our client").write_report("kuching")
        Wrote kuching...report.html
        """
        if not isinstance(folder, str | os.PathLike):
            raise InputError(f"The report needs the path of a folder; got {folder!r}.", "wrong_type")
        place = Path(folder).expanduser()
        if place.suffix.lower() in (".html", ".pdf") and not place.is_dir():
            raise InputError(
                f"A report is a folder, and {place} names a file. Leave out {place.suffix}. "
                "For a PDF, print the folder's report.html from a browser.",
                "bad_option",
            )
        report_folder(place).write(self._files(), self._inputs)
        return Written(place / "report.html", tuple(self.warnings))

    def _shown_by(self, *names: str) -> dict[str, list[Json]]:
        from solarkit.report.run import SECTIONS, section  # which loads matplotlib

        for name in names or SECTIONS:
            if name not in SECTIONS:
                raise InputError(
                    f"There is no section {name!r}. They are {', '.join(SECTIONS)}.", "bad_option"
                )
            if name not in self._sections:
                self._sections[name] = section(self, name)
        return {name: self._sections[name] for name in names or SECTIONS}

    def _files(self) -> dict[str, bytes]:
        """The report's files by name."""
        from solarkit.report.run import report_notebook, report_page

        sections = self._shown_by()
        cells = {f'site.show("{name}")': shown for name, shown in sections.items()}
        data = {"text/html": self._repr_html_(), "text/plain": repr(self)}
        cells["site"] = [{"output_type": "display_data", "data": data, "metadata": {}}]
        # A table or a model that exists only in Python cannot be written down, and has to be given again.
        source = self._sources[0] if len(self._sources) == 1 else self._sources or None
        notebook = report_notebook({"source": source, **self.options.written()}, cells)
        page = report_page(self.sky.site.name, chain(*sections.values()))
        return number_files(self) | {"report.ipynb": notebook, "report.html": page}

    def _shown(self) -> display.Shown:
        found = answer(self)
        title = " ".join([f"{self.sky.site}.", "".join(found.first_sentence())])
        if not self.reliable:
            title = f"{wording.UNRELIABLE} {title}"
        level = f"The horizontal gets {wording.KWH.text(self.sky.total(self.sky.ghi))} {found.period}."
        notes = [*found.next_sentences(), level, *map(str, self.warnings)]
        title, *notes = (text.replace("\N{NO-BREAK SPACE}", " ") for text in (title, *notes))
        return title, yields.worded(self.to_frame()), notes


@dataclass(frozen=True, repr=False)
class Written:
    """The path of a page that was written. In a notebook it is a link. Its cautions show with it."""

    path: Path
    warnings: tuple[Notice, ...] = ()

    def __fspath__(self) -> str:
        return os.fspath(self.path)

    def __repr__(self) -> str:
        return "\n".join([f"Wrote {self.path}", *map(str, self.warnings)])

    def _repr_html_(self) -> str:
        # Jupyter follows only relative links, and Windows has none between drives.
        near = self.path.absolute().anchor == Path.cwd().anchor
        address = quote(Path(os.path.relpath(self.path)).as_posix()) if near else self.path.as_uri()
        link = Markup('Wrote <a href="{}" target="_blank">{}</a>').format(address, self.path)
        return display.untypeset(Markup("<br>").join([link, *map(str, self.warnings)]))


@with_options()
def assess(source: Source = "hambantota", **options: object) -> Assessment:
    """Assess a site: its best plane, each mounting's electricity, how sure they are, and its report.

    Parameters
    ----------
    source
        Files, a DataFrame, an example's name, "pvgis" or "nasa-power", as for `read`.
        Or a `Record`, or a `Sky`.
    **options

    Returns
    -------
    Assessment
        With `optimum`, `yields`, `sky`, `to_frame()`, `summary()`, `show()` and `write_report(folder)`.
        `yields` holds the "Best plane" too, which has no size. Read `warnings` before you trust a figure.

    Examples
    --------
    >>> sk.assess("greensboro", faces={"east": [20, 90, 4.5], "west": [20, 270, 3]})
    Greensboro (36.10° N, 79.95° W). Your 2 faces (7.5 kWp) would make about 8,... kWh a year: between ...
    Single years vary. Nine years in ten, you can count on at least ... kWh.
    The horizontal gets 1,566 kWh/m² a year.
    """
    return Assessment(source, **options)


@with_options()
def summarise(source: Source = "hambantota", **options: object) -> Json:
    """All the numbers of the site report, as plain data: `assess(source, ...).summary()`.

    Parameters
    ----------
    source
        As for `assess`.
    **options

    Examples
    --------
    >>> summary = sk.summarise("greensboro", tilt=20, azimuth=135)
    >>> summary["optimum"]["tilt"], round(summary["plane"]["loss_pct"])
    (32.0, 6)
    """
    return Assessment(source, **options).summary()


def save_numbers(site: Assessment, folder: PathLike) -> None:
    """A report's folder with only `summary.json` and the tables."""
    report_folder(Path(folder)).write(number_files(site), site._inputs)
