"""From a list of sites to jobs that a worker can do without seeing our disk."""

import difflib
import hashlib
import json
import os
import re
import tempfile
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from solarkit._version import __version__
from solarkit.errors import InputError
from solarkit.files import CLOSE_IT
from solarkit.hints import ONE_NUMBER, hint
from solarkit.options import FILE_OPTIONS, RELEASED, Options
from solarkit.records.container.load import NAMED_SOURCES
from solarkit.records.size_limits import BYTES, within_memory
from solarkit.records.table.lists import read_cells
from solarkit.report.assessment import Assessment
from solarkit.report.tables import number_files

_COLUMNS = ("source", *(option.name for option in fields(Options)))
# A header that is only like "client" or "author" is most likely the list's own.
_SUGGESTED = [name for name in ("source", *RELEASED) if name not in ("client", "author", "logo")]
_DATA_FILES = (".csv", ".txt", ".dat", ".xls", ".xlsx", ".json", ".jsonl", ".parquet", ".epw", ".gz", ".zip")
_SYNONYMS = {"lat": "latitude", "lon": "longitude", "site": "name"}
_SYNONYMS |= {option.metadata["flag"]: option.name for option in fields(Options) if option.metadata["flag"]}
# A number that may have a thousands separator keeps its comma, and is refused.
_THOUSANDS = {"elevation": r"[1-8],\d{3}", "field_kwp": r"[1-9]\d{0,2},\d{3}"}
_FRACTIONS, _PERCENTAGES = ("albedo", "ground_coverage", "bifaciality"), ("losses", "source_uncertainty")


def read_sites(path: Path, defaults: Iterable[str] = ()) -> tuple[list[dict[str, Any]], list[str]]:
    """The filled cells of each row by option, and the headers that name no option.

    `defaults` names the options that are given for the whole list.
    """
    table = read_cells(path, "source")
    known: dict[str, str] = {}
    others = []
    for header in table.columns:
        name = re.sub(r"[\s-]+", "_", str(header).strip().strip("-").lower())
        name = name if name in _COLUMNS else _SYNONYMS.get(name, name)
        if name in _COLUMNS and _is_the_lists_own(name, table[header], path.parent):
            others.append(str(header))
        elif name in known.values():
            raise InputError(f"{path.name} has two columns for {name}. Remove one.", "bad_list")
        elif name in _COLUMNS:
            known[header] = name
        elif close := difflib.get_close_matches(name.split("_(")[0], _SUGGESTED, n=1, cutoff=0.8):
            raise InputError(
                f"{path.name} has a column {header!r}, which is no option. Did you mean {close[0]!r}?",
                "bad_list",
            )
        else:
            others.append(str(header))
    if not {"ground_coverage", "tracker"} & {*known.values(), *defaults}:  # roofs, whose modules it describes
        others += [header for header, name in known.items() if name == "bifaciality"]
        known = {header: name for header, name in known.items() if name != "bifaciality"}
    if "source" not in known.values() or table.empty:
        raise InputError(
            f"{path.name} lists no sites. It needs a column `source`, and a row for each site.", "bad_list"
        )

    rows = table[list(known)].rename(columns=known).to_dict("records")
    return [{name: _value(name, cell) for name, cell in row.items() if cell} for row in rows], others


def _value(name: str, cell: str) -> Any:
    if name == "reference":
        return [each.strip() for each in cell.split("|")]
    if name in (*_FRACTIONS, *_PERCENTAGES) and (share := re.fullmatch(r"(\d+([.,]\d+)?) ?%", cell)):
        return f"{float(share[1].replace(',', '.')) / (100 if name in _FRACTIONS else 1):.12g}"
    if name in _THOUSANDS and re.fullmatch(_THOUSANDS[name], cell):
        return cell
    return cell.replace(",", ".") if name in ONE_NUMBER and cell.count(",") == 1 else cell


def _is_the_lists_own(name: str, cells: Iterable[str], folder: Path) -> bool:
    """Whether a column only shares its name with an option that came after 0.4.0."""

    def valid(value: Any) -> bool:
        try:
            Options.of({name: value})
        except InputError:
            return False
        return name != "reference" or any(
            each.lower() in NAMED_SOURCES
            or each.lower().endswith(_DATA_FILES)
            or os.path.lexists(folder / each)
            for each in value
        )

    filled = [_value(name, cell) for cell in cells if cell]
    if name in ("source", *RELEASED) or all(map(valid, filled)):
        return False
    if name == "tracker":  # makers' names or counts, among which "no" or 1 may stand
        return not any(cell.lower() in ("yes", "true") for cell in filled)
    return not any(map(valid, filled))


def _sources(row: dict[str, Any]) -> list[str]:
    return [name.strip() for name in row.get("source", "").split("|")]


def files_of(row: dict[str, Any]) -> list[str]:
    """Whatever in a row may be the path of an input."""
    return [*_sources(row), *row.get("reference", ()), *(row[name] for name in FILE_OPTIONS if name in row)]


@dataclass(frozen=True)
class Job:
    """One site, with the contents of its files. `sources` and the file options are keys of `files`."""

    sources: tuple[str, ...]
    options: dict[str, Any]
    files: dict[str, bytes] = field(repr=False)

    @classmethod
    def of(cls, row: dict[str, Any], folder: Path) -> "Job":
        """Paths in the row are relative to `folder`. Several files of one station are joined by `|`."""
        if isinstance(height := row.get("elevation"), str) and re.fullmatch(r"[1-8]\.\d{3}", height):
            raise InputError(f"`elevation=` is {height!r}.{hint('elevation', height)}", "bad_option")
        options = Options.of({name: value for name, value in row.items() if name != "source"}).given()
        if "source" not in row:
            raise InputError(
                "The row has no source. Give a file, an example's name, pvgis or nasa-power.", "bad_list"
            )
        files: dict[str, bytes] = {}

        def packed(name: str) -> str:
            path = folder / Path(name).expanduser()
            try:
                BYTES.check(path.stat().st_size + sum(map(len, files.values())))
                with within_memory():
                    files[key := f"{len(files)}/{path.name}"] = path.read_bytes()
            except InputError as error:
                raise InputError(f"{name}: {error}", error.code) from None
            except (OSError, ValueError) as error:
                cause = getattr(error, "strerror", error)
                remedy = (
                    CLOSE_IT if isinstance(error, PermissionError) else "Paths count from the list's folder."
                )
                raise InputError(f"Cannot read {name}: {cause}. {remedy}", "cannot_read") from None
            return key

        def sources(names: list[str]) -> list[str]:
            return [name.lower() if name.lower() in NAMED_SOURCES else packed(name) for name in names]

        own = tuple(sources(_sources(row)))
        if "reference" in options:
            options["reference"] = sources(options["reference"])
        return cls(own, options | {k: packed(options[k]) for k in FILE_OPTIONS if k in options}, files)

    @property
    def folder(self) -> str:
        """A name that is safe on any disk, and that changes whenever the result could."""
        digest = hashlib.sha256(
            json.dumps(
                [__version__, self.sources, self.options, *self.options.get("faces", ())], sort_keys=True
            ).encode()
        )
        for content in self.files.values():
            digest.update(hashlib.sha256(content).digest())
        label = unicodedata.normalize("NFKD", self.options.get("name") or Path(self.sources[0]).stem)
        slug = "-".join(re.findall("[a-z0-9]+", label.encode("ascii", "ignore").decode().lower()))
        return f"{slug[:32] or 'site'}-{digest.hexdigest()[:12]}"

    def run(self, report: bool) -> dict[str, bytes] | str:
        """The site's output files by name, or the reason why it failed."""
        with tempfile.TemporaryDirectory() as scratch:
            here = {key: Path(scratch, key) for key in self.files}
            try:
                for key, path in here.items():
                    path.parent.mkdir()
                    path.write_bytes(self.files[key])
                sources = [str(here.get(name, name)) for name in self.sources]
                options: dict[str, Any] = self.options | {
                    k: str(here[self.options[k]]) for k in FILE_OPTIONS if k in self.options
                }
                if "reference" in options:
                    options["reference"] = [str(here.get(name, name)) for name in options["reference"]]
                with within_memory():
                    site = Assessment(sources, **options)
                    return site._files() if report else number_files(site, with_tables=False)
            except Exception as error:  # whatever went wrong with one site, the others go on
                reason = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
                return re.sub(re.escape(scratch) + r"[/\\]\d+[/\\]", "", reason)
