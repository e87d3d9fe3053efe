"""From whatever the user names to its tables."""

import difflib
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from solarkit.errors import InputError
from solarkit.options import Options
from solarkit.records import size_limits as limits
from solarkit.records.container.download import NOT_KEPT, SERVICES, fetch
from solarkit.records.container.examples import EXAMPLES, Printed, Stated
from solarkit.records.container.frames import table_of
from solarkit.records.container.unpack import PARQUET, progress, unpack
from solarkit.records.key.dates import month_named
from solarkit.records.key.stamps import role_of
from solarkit.records.quantities import columns
from solarkit.records.table.blocks import blocks
from solarkit.records.table.formats import table_in
from solarkit.records.table.publishers import ANYONE, Publisher, identify
from solarkit.records.table.table import Table
from solarkit.records.text import plain

Sheet = tuple[Table, Publisher] | InputError  # or why it cannot be read

NAMED_SOURCES = (*EXAMPLES, *SERVICES)
_LARGEST_NOTE = 20_000  # bytes
_FRAME = Publisher("A DataFrame", facts={"frame": True})


@dataclass(frozen=True)
class Document:
    """One file, frame, download or example. A workbook or an archive has several sheets."""

    origin: str  # with credit, and never a full path
    called: str  # in messages
    sheets: dict[str, Sheet]
    sizes: dict[str, int] = field(default_factory=dict)  # of the sheets' texts
    file_name: str = ""  # without its ending, for a site that has no other name
    beside: list[str] = field(default_factory=list)  # the lines of short sheets, which may give the site
    stated: Stated = field(default_factory=Stated)
    caution: tuple[str, str] | None = None
    lines: dict[str, str] = field(default_factory=dict)  # for the account of the reading


def load(source: Any, options: Options) -> Iterator[Document]:
    if isinstance(source, Document):
        yield source
        return
    if isinstance(source, pd.DataFrame | pd.Series):
        source = (source, {})
    if isinstance(source, tuple) and len(source) == 2 and isinstance(source[0], pd.DataFrame | pd.Series):
        yield _frame(*source)
        return
    sources = list(source) if isinstance(source, list | tuple) else [source]
    if not sources or not all(isinstance(item, str | os.PathLike) for item in sources):
        raise InputError(
            "The source must be a path, a list of paths, a DataFrame, the pair of data and metadata from one "
            "of pvlib's readers, or an example's name.",
            "bad_source",
        )
    named = [source.lower() for source in sources if is_named(source)]
    if named and len(sources) > 1:
        raise InputError(
            f"{named[0]!r} cannot be read together with other sources. Give it alone.", "bad_source"
        )
    if named:
        if options.columns or (options.planes and named[0] in SERVICES):
            raise InputError(
                f"The columns of {named[0]!r} are fixed. Leave out `columns=` and `planes=`.", "option_clash"
            )
        yield _example(named[0], options) if named[0] in EXAMPLES else downloaded(named[0], options)
        return
    paths = list(dict.fromkeys(map(_existing, sources)))
    with suppress(OSError):  # reading the file will say what is wrong with it
        limits.BYTES.check(sum(path.stat().st_size for path in paths))
    for path in progress(paths, len(paths), "Reading files"):
        yield _file(path, options)


def is_named(source: object) -> bool:
    """A name wins over a folder that happens to bear it, such as the last report's, but not over a file."""
    return isinstance(source, str) and source.lower() in NAMED_SOURCES and not Path(source).is_file()


def _frame(frame: pd.DataFrame | pd.Series, metadata: object) -> Document:
    if not isinstance(metadata, Mapping):
        raise InputError(
            "A DataFrame is read alone, or paired with its metadata. Join several with pd.concat.",
            "bad_source",
        )
    try:
        table = table_of(pd.DataFrame(frame), metadata)
    except InputError as error:
        raise InputError(f"The DataFrame: {error}", error.code) from error
    publisher = identify(table.lines, table.headers) if metadata else ANYONE
    if publisher.name == ANYONE.name:
        publisher = _FRAME
    return Document("A DataFrame", "The DataFrame", {"": (table, publisher)}, {"": 8 * frame.size})


def _example(name: str, options: Options) -> Document:
    found = EXAMPLES[name].load()
    if isinstance(found, Printed):
        sheets: dict[str, Sheet] = {"": (table_of(found.values), found.publisher)}
        return Document(found.origin, name, sheets, stated=found.stated, caution=found.caution)
    origin = f"NREL's typical meteorological year {found.name}, as shipped with pvlib"
    return Document(
        origin, name, _file(found, options).sheets, stated={"name": name.replace("-", " ").title()}
    )


def downloaded(service: str, options: Options, years: range | None = None) -> Document:
    got = fetch(service, options, years)
    sheets = {"": _sheet(got.text, options)}
    lines = {} if got.kept else {"Download": NOT_KEPT}
    return Document(got.credit, SERVICES[service], sheets, {"": len(got.text)}, lines=lines)


def _file(path: Path, options: Options) -> Document:
    name = path.name or str(path)
    try:
        parts = unpack(path)
    except InputError as error:
        raise InputError(f"{name}: {error}", error.code) from error
    for sheet, part in list(parts.items()):
        if isinstance(part, bytes) and (stacked := blocks(part)):
            parts |= {f"{sheet} {title}".strip(): text for title, text in stacked.items()}
            del parts[sheet]
    found = {sheet: part for sheet, part in parts.items() if isinstance(part, bytes)}
    sheets = {n: _sheet(part, options, n) if isinstance(part, bytes) else part for n, part in parts.items()}
    small = [text for sheet, text in found.items() if sheet and len(text) < _LARGEST_NOTE]
    small = [text for text in small if not text.startswith(PARQUET)]
    beside = [line.replace(";", "\t") for text in small for line in text.decode(errors="replace").split("\n")]
    sizes = {sheet: len(text) for sheet, text in found.items()}
    return Document(name, name, sheets, sizes, Path(name.removesuffix(".gz")).stem, beside)


def _sheet(text: bytes, options: Options, title: str = "") -> Sheet:
    named = {plain(header) for header in (*(options.columns or {}).values(), *(options.planes or {}))}

    def known(cell: str) -> bool:
        return bool(role_of(cell) or columns.recognise(cell) or month_named(cell) or plain(cell) in named)

    try:
        table, publisher = table_in(text, known)
    except InputError as error:
        return error
    return replace(table, title=title), publisher


def refuse_unusable(table: Table, publisher: Publisher) -> None:
    """Stop at a kind of file that would be misread, such as one whose light is on a tilted plane."""
    if publisher.refusal:
        slope = re.search(r"(?im)^(?:fixed )?slope:\s*(-?[\d.]*\d)", "\n".join(table.lines))
        plane = f"a plane tilted by {float(slope[1]):g}°" if slope else "a tilted or tracking plane"
        raise InputError(publisher.refusal.format(plane=plane), "no_horizontal")


def _existing(source: str | os.PathLike[str]) -> Path:
    path = Path(os.path.expanduser(source))  # noqa: PTH111  (Path.expanduser raises for an unknown user)
    if os.path.isdir(path):  # noqa: PTH112  (Path's tests raise for a name that is too long)
        raise InputError(
            f"{source} is a folder. Name the files in it, such as {path / '*.csv'}.", "bad_source"
        )
    if not os.path.exists(path):  # noqa: PTH110
        close = difflib.get_close_matches(str(source).lower(), NAMED_SOURCES, n=1)
        hint = f"Check the path, or name one of {', '.join(NAMED_SOURCES)}."
        if close:
            hint = f"Did you mean {close[0]!r}?"
        raise InputError(f"There is no file {str(source)!r}. {hint}", "no_file")
    return path
