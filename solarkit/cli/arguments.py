"""The command line's grammar and its help."""

import argparse
from collections.abc import Iterable
from dataclasses import Field
from pathlib import Path
from typing import Any, NoReturn

from solarkit._version import __version__
from solarkit.books.build import OPTIONS as BOOK_OPTIONS
from solarkit.cli import commands
from solarkit.cli.spelling import flag_of
from solarkit.errors import InputError, Remedy
from solarkit.models.catalogue import FAMILIES
from solarkit.options import READING, declared
from solarkit.records.container.examples import EXAMPLES
from solarkit.studies.refit.verdict import METHODS
from solarkit.tmy.export import OPTIONS as EXPORT_OPTIONS

_GROUPS = {
    "site": "the site, where the file does not say",
    "clock": "the clock",
    "columns": "the columns (each can be repeated)",
    "long_term": "the long term",
    "roof": "your roof, or rows or trackers on the ground",
    "electricity": "electricity",
    "models": "models (`solarkit models` lists them)",
    "optimum": "the best plane",
    "display": "display",
    "report": "the report",
}
_MODELLING = (*READING, "models")
_SOURCES = f"a station's files; an example ({', '.join(EXAMPLES)}); or pvgis or nasa-power, to download"
_DEFAULT = "(default: %(default)s)"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.", "bad_option")


def _add_option(section: argparse._ArgumentGroup, option: "Field[object]") -> None:
    flag, text = flag_of(option.name), option.metadata["help"]
    if option.default is False:
        section.add_argument(flag, dest=option.name, action="store_true", help=text)
        return
    if (example := option.metadata["example"]) is not None:
        text += f"; such as {Remedy(option.name, example).texts()[0]}"
    section.add_argument(
        flag,
        dest=option.name,
        action="append" if option.metadata["flag"] else "store",
        metavar=option.metadata["metavar"],
        help=f"{text} (default: {option.default})" if option.default else text,
    )


def _add_output(command: _Parser, metavar: str, help: str = _DEFAULT, **more: Any) -> None:
    command.add_argument("-o", "--output", type=Path, metavar=metavar, help=help, **more)


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="solarkit",
        description="How much sun reaches a surface, and which way should it face?",
        epilog="example: solarkit report greensboro --tilt 25 --azimuth 135 -o report",
    )
    top.add_argument("--version", action="version", version=f"solarkit {__version__}")
    subparsers = top.add_subparsers(title="commands", metavar="COMMAND")

    def command(name: str, help: str, example: str, kinds: Iterable[str] = ()) -> _Parser:
        sub = subparsers.add_parser(
            name,
            help=help,
            description=f"{help[0].upper()}{help[1:]}.\n\nexample:\n  solarkit {name} {example}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        sub.set_defaults(run=getattr(commands, name))
        if name not in ("models", "lab", "batch"):
            nargs = "*" if name in ("report", "book") else "+"
            default = [] if name == "book" else ["hambantota"]
            sub.add_argument("source", nargs=nargs, default=default, metavar="SOURCE", help=_SOURCES)
            sub.usage = f"solarkit {name} SOURCE... [options]"
        if name in ("summary", "check", "compare", "refit", "models"):
            sub.add_argument("--json", action="store_true", help="print JSON instead of text")
        sections = {group: sub.add_argument_group(title) for group, title in _GROUPS.items()}
        for option in declared(*kinds) if kinds else ():
            _add_option(sections[option.metadata["group"]], option)
        return sub

    sub = command("report", "write the site report", "greensboro --tilt 25 --azimuth 135 -o report", _GROUPS)
    _add_output(sub, "DIR", default="solarkit-report")

    sub = command(
        "book", "write the thesis for a site, or with no source Hambantota's", "graz -o thesis", BOOK_OPTIONS
    )
    sub.usage = "solarkit book [SOURCE...] [options]"
    _add_output(sub, "DIR", default="solarkit-book")

    sub = command("export", "write a typical year as an EPW file", "graz -o graz.epw", EXPORT_OPTIONS)
    sub.usage = "solarkit export SOURCE... -o FILE.epw [options]"
    _add_output(sub, "FILE.epw", "replaces only an earlier export", required=True)

    command("summary", "print the report's numbers", "miami --months 11-2", _GROUPS)
    command("check", "show how a file was understood, and what is wrong with it", "graz", READING)

    sub = command("compare", "rank models against what was measured", "graz", _MODELLING)
    sub.add_argument(
        "--target", choices=["total", "sky-diffuse"], default="total", help="what sky models are scored on"
    )
    _add_output(sub, "FILE", "save the weather fit, for --calibration")

    sub = command("refit", "refit the Perez sky to measured planes", "graz -o graz.json", _MODELLING)
    sub.add_argument("--method", choices=METHODS, default="robust", help=_DEFAULT)
    _add_output(sub, "FILE", "save the coefficients, for --coefficients")

    sub = command("models", "list the catalogue", "sky")
    sub.add_argument("family", nargs="?", metavar="FAMILY", help=", ".join(FAMILIES))

    sub = command("lab", "copy the chapters to a folder and open JupyterLab", "chapters --copy-only")
    sub.add_argument(
        "folder", nargs="?", type=Path, default="solarkit-chapters", metavar="DIR", help=_DEFAULT
    )
    sub.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    sub.add_argument(
        "--jupyter", nargs=argparse.REMAINDER, default=[], help="pass the remaining arguments to JupyterLab"
    )

    sub = command("batch", "work through a list of sites", "sites.csv -o results", _GROUPS)
    sub.usage = "solarkit batch SITES.csv -o DIR [options]"
    sub.add_argument(
        "sites", type=Path, metavar="SITES.csv", help="columns `source`, `name` and any option below"
    )
    _add_output(sub, "DIR", "a second run does only what changed", required=True)
    sub.add_argument("--reports", action="store_true", help="also write each site's report")
    sub.add_argument("--jobs", type=int, metavar="N", help="processes to use (default: one for each core)")
    sub.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    return top
