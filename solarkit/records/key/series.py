"""Tables that hold several series: quantities become columns, and the user picks one station."""

import difflib
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd

from solarkit.errors import InputError, Remedy
from solarkit.models.arrays import Mask
from solarkit.records.claims import Log
from solarkit.records.key.key import Key
from solarkit.records.quantities import columns, vocabulary
from solarkit.records.quantities.site import option_named
from solarkit.records.table.cells import holds_numbers, to_numbers
from solarkit.records.table.table import SAMPLE_ROWS, Table, unique_names
from solarkit.records.text import listed, plain, words
from solarkit.records.units import spelling

Known = Callable[[str], bool]  # whether a text names a quantity that solarkit reads
_LEFT_REPEATED = 0.05  # share of the repeats that a grouping may leave
_IN_TURN = 3  # series for each that runs at one time; a column with more values is a measurement
_PAIRED, _MOST_LISTED = 12, 8  # columns that are tried two at a time; remedies in a message
_QUANTITY_SHARE = 0.25  # of a column's labels; among stations, the odd one is a St Cloud
_SURELY, _MOST_QUANTITIES = 3, 500  # labels, or columns, that are no coincidence; labels in all
_OWN = "\0"  # a header that no table has
_STATISTIC = rf"({vocabulary.EXTREME}|mean|av[eg]\w*|med\w*|sum|total)"


def chosen_rows(table: Table, where: Mapping[str, str]) -> Table:
    """The table with only the rows that `where` asks for."""
    if not where:
        return table
    cells = table.load(table.headers, table.headers)[0]
    for name, value in where.items():
        header = columns.find_header(table.headers, name, "`where=`")
        texts = _texts(cells[header])
        if not (kept := _matches(texts, value)).any():
            found = [text for text in texts.unique() if text]
            close = difflib.get_close_matches(value, found, n=1)
            hint = f"Did you mean {Remedy('where', {**where, name: close[0]})}?" if close else ""
            hint = hint or f"It holds {listed(found) or 'nothing'}. Correct `where=`."
            raise InputError(f"No row has {value!r} under {header!r}. {hint}", "no_rows")
        cells = cells[kept]
    rows = cells.index

    def load(wanted: list[str], as_text: list[str]) -> tuple[pd.DataFrame, int]:
        every, damaged = table.load(wanted, as_text)
        return every.loc[rows], damaged

    return replace(table, sample=cells.head(SAMPLE_ROWS), load=load)


def _texts(cells: pd.Series) -> pd.Series:
    codes, distinct = pd.factorize(cells)
    texts = [f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip() for cell in distinct]
    return pd.Series(np.array([*texts, ""], dtype=object)[codes], cells.index, dtype=object)


def _matches(texts: pd.Series, value: str) -> Mask:
    """As written; failing that, whatever the case and the accents, or as a number, so that 44 is 00044."""
    if not (same := (texts == value).to_numpy()).any():
        same = texts.isin([text for text in texts.unique() if plain(text) == plain(value)]).to_numpy()
    found: Mask = (
        same if same.any() else to_numbers(texts)[0] == to_numbers(pd.Series([value], dtype=object))[0]
    )
    return found


def refuse_several(stamps: pd.DataFrame, others: pd.DataFrame, where: Mapping[str, str]) -> None:
    """Stop if some of the `others`, alone or in a pair, tell apart the rows that have the same `stamps`."""
    slots = stamps.groupby(list(stamps), sort=False, dropna=False).ngroup().to_numpy()
    if not (repeats := len(slots) - len(np.unique(slots))):
        return
    labels = pd.DataFrame({header: _texts(others[header]) for header in others})
    sizes, most = labels.nunique(), _IN_TURN * np.bincount(slots).max()
    few = [h for h in labels if 1 < sizes[h] <= most or (sizes[h] > 1 and option_named(h) == "name")]
    few.sort(key=lambda h: (option_named(h) != "name", holds_numbers(labels[h]), sizes[h]))
    for group in [*combinations(few, 1), *combinations(few[:_PAIRED], 2)]:
        found = labels[list(group)]
        left = found.assign(**{_OWN: slots}).duplicated().sum()
        if left <= _LEFT_REPEATED * repeats:
            series = found[(found != "").all(axis=1)].drop_duplicates()
            if len(series) > 1:
                raise InputError(_several(series, where), "several_series")


def doubt_stations(names: pd.Series, where: Mapping[str, str], log: Log) -> None:
    """Stations that follow each other may be one that was renamed or moved, so they are joined."""
    series = _texts(names.drop_duplicates()).drop_duplicates()
    if len(series := series[series != ""]) > 1:
        log.warn(
            "several_series",
            f"The rows were read as one record. {_several(series.to_frame(names.name), where)}",
        )


def _several(series: pd.DataFrame, where: Mapping[str, str]) -> str:
    choices = [str(Remedy("where", {**where, **row})) for row in series.head(_MOST_LISTED).to_dict("records")]
    rest = list(series.iloc[_MOST_LISTED:].agg(", ".join, axis=1)) if len(series) > _MOST_LISTED else []
    return (
        f"It holds {len(series):,} stations or series, told apart by {listed(list(series))}. "
        f"Choose one: {', or '.join(choices)}." + (f" The others are {listed(rest, 40)}." if rest else "")
    )


def by_quantity(table: Table, key: Key, values: list[str], known: Known, where: Mapping[str, str]) -> Table:
    """The table with a column for each quantity that its rows name.

    `values` are the columns of a turned table's numbers. Any other has one such column, which is found.
    """
    times = list(key.values())
    others = [header for header in table.headers if header not in (*times, *values)]
    named = not values and any(map(known, others))
    if named and not table.sample[times].duplicated().any():
        return table
    worded = [header for header in others if not holds_numbers(table.sample[header])]
    if named:  # a station may be called after its rain gauge
        worded = [h for h in worded if sum(map(known, _texts(table.sample[h]).unique())) >= _SURELY]
    if not values and not worded:
        return table
    cells, damaged = table.load(table.headers, table.headers)
    labels = _labels(cells, worded, known)
    if not values and (labels is None or not (values := _values(cells, others))):
        return table
    if labels is None:
        labels = pd.Series("", cells.index)
    filled = pd.DataFrame({header: _texts(cells[header]) != "" for header in values}).any(axis=1)
    if not filled.any():
        raise InputError("No row has both a date and a value. Export the table again.", "no_data")
    cells, labels = cells[filled], labels[filled]
    stamps = cells[times].assign(**{_OWN: labels})
    refuse_several(stamps, cells[[header for header in others if header not in values]], where)

    clock = [key[role] for role in ("hour", "minute") if role in key]
    if clock and labels.nunique() > 1 and not stamps.drop(columns=clock).duplicated().any():
        cells = cells.assign(**dict.fromkeys(clock, "0"))  # each quantity is read once a day, at its own hour
    # Rows that still repeat stay apart, to be told from each other like any repeated stamp.
    turn = stamps.groupby(list(stamps), sort=False, dropna=False).cumcount()
    rows = cells.groupby([*times, turn], sort=False, dropna=False).ngroup()
    parts = [cells[times].set_index(rows)[~rows.duplicated().to_numpy()]]
    names = list(times)
    for label, part in cells[values].set_index(rows).groupby(labels.to_numpy(), sort=False):
        parts.append(part)
        names += [f"{label} {header}" if len(values) > 1 else str(label) or header for header in values]
    frame = pd.concat(parts, axis=1).set_axis(unique_names(names), axis=1).reset_index(drop=True)
    return table.holding(frame, damaged)


def _values(cells: pd.DataFrame, headers: list[str]) -> list[str]:
    """The column that is called the values, or else the one with the most different numbers."""
    numeric = [header for header in headers if holds_numbers(cells[header]) and not option_named(header)]
    generic = [header for header in numeric if re.fullmatch(vocabulary.GENERIC, words(header))]
    spare = [header for header in numeric if columns.kind_of(header) == columns.UNKNOWN]
    sizes = cells[generic or spare].nunique().sort_values(kind="stable")
    if not generic and (sizes > sizes.max() / 2).sum() >= _SURELY:
        raise InputError(
            f"Its rows name the quantities, and {listed(spare, 3)} all hold values, as stations do. "
            "Keep only one station's column.",
            "several_series",
        )
    return list(sizes.index[-1:])


def _labels(cells: pd.DataFrame, worded: list[str], known: Known) -> pd.Series | None:
    """What each row holds, with any statistic and unit beside it; None if no column says."""
    texts = {header: _texts(cells[header]) for header in worded}
    found = {header: [text for text in column.unique() if text] for header, column in texts.items()}
    found = {header: labels for header, labels in found.items() if 0 < len(labels) <= _MOST_QUANTITIES}
    units = [header for header, labels in found.items() if _are_units(header, labels)]
    naming = [h for h, labels in found.items() if h not in units and _are_quantities(h, labels, known)]
    if not naming:
        return None
    # A code and its description go together. A column that crosses the best one holds something else.
    best = max(naming, key=lambda header: np.mean(list(map(_is_a_quantity, found[header]))))
    pairs = {header: (texts[best] + "\0" + texts[header]).nunique() for header in naming}
    naming = [h for h in naming if pairs[h] <= max(texts[best].nunique(), texts[h].nunique())]
    for header, labels in found.items():
        if header not in (*naming, *units) and all(re.fullmatch(_STATISTIC, words(text)) for text in labels):
            naming.append(header)
    parts = [texts[header] for header in naming]
    parts += [("(" + texts[header].str.strip("([])") + ")").replace("()", "") for header in units[:1]]
    joined: pd.Series = parts[0].str.cat(parts[1:], sep=" ") if parts[1:] else parts[0]
    return joined.str.strip() if joined.nunique() <= _MOST_QUANTITIES else None


def _are_units(header: str, labels: list[str]) -> bool:
    def is_unit(text: str) -> bool:
        return bool(spelling.parse("ghi", text) or columns.has_foreign_unit(f"({text})")) and len(text) > 1

    bare = not any(re.search(r"[^\W\d]{4}.*[(\[ ]", text) or columns.recognise(text) for text in labels)
    return bool(re.match(r"un[ií][td]|einheit|eenheid|enhet", words(header))) or (
        bare and any(map(is_unit, labels))
    )


def _is_a_quantity(text: str) -> bool:
    return bool(columns.recognise(text)) or columns.kind_of(text) != columns.UNKNOWN


def _are_quantities(header: str, labels: list[str], known: Known) -> bool:
    read = [known(text) or (len(text) > 1 and bool(spelling.parse("ghi", text))) for text in labels]
    if option_named(header) == "name":
        return len(labels) > 1 and all(read)
    others = list(map(_is_a_quantity, labels))
    titled = re.search("param|variab|[eé]l[eé]ment", words(header))
    return any(read) and bool(
        titled or sum(read) >= _SURELY or np.mean(np.logical_or(read, others)) >= _QUANTITY_SHARE
    )
