"""Stage 2: all that one table says, as numbers under their headers and as claims. Nothing is decided."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from solarkit.errors import InputError, Remedy
from solarkit.models.arrays import Array
from solarkit.options import QUANTITIES, Options
from solarkit.records.claims import Claim, Claims, Log, Source
from solarkit.records.clock.timeline import Spacing, extras, rival_stamps
from solarkit.records.key.key import Key, time_key
from solarkit.records.key.reshape import turned
from solarkit.records.key.rows import dated_rows
from solarkit.records.key.series import by_quantity, chosen_rows, doubt_stations, refuse_several
from solarkit.records.provenance import named_in
from solarkit.records.quantities import columns, vocabulary
from solarkit.records.quantities.columns import LIGHTS, NOT_NEEDED, OTHER_LIGHT, UNKNOWN
from solarkit.records.quantities.site import chosen_site, option_named, site_statements, stated_value
from solarkit.records.quantities.wind import RUN, WIND, rank_as_wind, with_speed
from solarkit.records.table.cells import (
    blanked,
    holds_numbers,
    in_hours,
    in_thousands,
    missing_codes,
    to_numbers,
    with_percent_sign,
)
from solarkit.records.table.publishers import Publisher
from solarkit.records.table.table import Table
from solarkit.records.text import listed, plain, words
from solarkit.records.units import spelling

_MAX_GARBLED = 0.1  # of a column's distinct cells
_SCRAP = 3  # the rank of a name that is only suggested
_HOURS_A_YEAR = 8760
_STATISTIC = re.compile(r"\b(max|min|std)(im(um|[ao]l?))?( \W?[°o]?[cf]\W?)?$")  # in a row under the names


@dataclass
class Column:
    """What is said of one column, and what was found amiss in its cells."""

    header: str
    meaning: Claim[str]  # a quantity, a plane's name, or one of the kinds that are not read
    rank: int = 0  # among columns of one meaning and source, the lowest is the likeliest
    said: list[Claim[str]] = field(default_factory=list)  # the texts that may give its unit
    counts: dict[str, int] = field(default_factory=dict)  # cells that hold no value, by reason
    garbled: str = ""  # why its cells cannot be read as numbers, if they cannot
    in_thousands: bool = False

    def units(self, name: str, notes: Iterable[str] = ()) -> list[Claim[spelling.Unit]]:
        """The claims to its unit, if it holds `name`. Global without one may take the only one in `notes`."""
        found = [(spelling.parse(name, text.value), text) for text in self.said]
        claims = [Claim(unit, text.source) for unit, text in found if unit]
        if claims or name != "ghi":
            return claims
        noted = {unit for line in notes if (unit := spelling.parse(name, line))}
        return [Claim(noted.pop(), Source.FILE)] if len(noted) == 1 else []

    def unit(self, name: str, notes: Iterable[str] = ()) -> spelling.Unit | None:
        """The one with the strongest claim."""
        claims = self.units(name, notes)
        return max(claims, key=lambda claim: claim.source).value if claims else None

    def says(self, pattern: str) -> bool:
        return any(re.search(pattern, words(text.value)) for text in self.said)


@dataclass
class Evidence:
    """`values` has the source's own headers and units. Its index is the stamps as written: without a
    zone, unsorted, repeats and all."""

    values: pd.DataFrame
    spacing: Spacing
    columns: list[Column]  # all but those that tell the time
    claims: Claims  # about the site and the clock, by the option's name
    publisher: Publisher
    notes: list[str]
    origin: str
    offsets: Array | None  # minutes east of Greenwich for each row, if the stamps carry them
    typical: bool
    log: Log
    sources: pd.Series | None = None  # of each row, if several tables were joined

    @property
    def timed(self) -> bool:
        return self.spacing in ("timed", "month-hour")

    @property
    def tilted(self) -> list[str]:
        """The headers of the tilted sensors whose planes were not given."""
        return [column.header for column in self.columns if column.meaning.value == columns.TILTED]

    def source(self, ghi: Column | None) -> str:
        """What made the irradiance of one table, by its publisher or else by the header of its global."""
        return self.publisher.modelled or named_in(ghi.header if ghi else "")

    def numbers(self, column: Column) -> Array:
        return np.asarray(self.values[column.header], dtype=float)

    def of_kind(self, kind: str = UNKNOWN) -> list[Column]:
        """The columns with this meaning that were loaded, and hold numbers."""
        return [
            c for c in self.columns if c.meaning.value == kind and c.header in self.values and not c.garbled
        ]

    def holds(self, meanings: tuple[str, ...]) -> bool:
        return any(column.meaning.value in meanings for column in self.columns)


def gather(table: Table, publisher: Publisher, origin: str, options: Options) -> Evidence:
    """Load a table's useful columns, and collect the claims of its words, its format and the options."""
    where = options.where or {}
    table = chosen_rows(table, where)
    claims, log = site_claims(table, publisher), Log()
    log.lines["Format"] = f"{publisher.name}."
    if publisher.caution:
        log.warn(*publisher.caution)
    if where:
        picked = [columns.find_header(table.headers, name, "`where=`") for name in where]
        claims |= {key: [Claim(value, Source.FILE)] for key, value in chosen_site(table, picked)}
        log.lines["Rows"] = f"Only where {' and '.join(f'{name!r} is {it!r}' for name, it in where.items())}."
    table, roles = _keyed(table, publisher, options)
    given = _given_columns(table, options)
    legends = columns.legends(table)
    # A table with none of its publisher's codes is of another edition, so its names must speak.
    edition = publisher if any(map(publisher.meaning_of, table.headers)) else replace(publisher, only=False)
    found = [
        _describe(header, table, legends.get(header, ""), edition, given.get(header))
        for header in table.headers
        if header not in roles.values()
    ]
    wanted = _worth_loading(found, table)
    winds = [column.header for column in wanted if column.meaning.value == WIND]
    if len(wanted) == len(winds):
        raise nothing_found(found)
    if any(c.meaning.value == "ghi" and table.hints.get(c.header, "").endswith("Smp") for c in wanted):
        claims["label"].append(Claim("instant", Source.FILE, "as the logger sampled it"))
    flags = {c.header: c.header + publisher.flag for c in wanted if publisher.bad_flags}
    flags = {header: flag for header, flag in flags.items() if flag in table.sample}
    stations = [header for header in table.headers if option_named(header) == "name"][:1]
    headers = [*(column.header for column in wanted), *flags.values(), *stations]
    aside = [*stations, *winds, *(flags[header] for header in winds if header in flags)]
    rows = dated_rows(table, roles, headers, aside, claims, options, log)

    values = {}
    for column in wanted:
        numbers = values[column.header] = _numbers(rows.cells[column.header], column, publisher)
        if column.header in flags:
            bad = publisher.condemns(rows.cells[flags[column.header]])
            column.counts["Marked as bad by the publisher"] = int((bad & ~np.isnan(numbers)).sum())
            values[column.header] = blanked(numbers, bad)
    frame, offsets = pd.DataFrame(values, rows.index, copy=False), rows.offsets
    meant = [c.header for c in wanted if c.meaning.value in columns.WORDS and c.meaning.value != WIND]
    if not rival_stamps(frame[meant or list(frame)]).empty:
        others = [header for header in table.headers if header not in (*roles.values(), *meant)]
        labels = table.load(others, others)[0].loc[rows.cells.index] if others else rows.cells[[]]
        refuse_several(rows.index.to_frame(index=False), labels, where)
    for header in stations:
        doubt_stations(rows.cells[header], where, log)
    if rows.spacing == "timed" and (extra := extras(rows.index.to_numpy())).any():
        log.count("Extra readings between the regular ones, left out", extra.sum())
        frame, offsets = frame[~extra], None if offsets is None else offsets[~extra]
    typical = not rows.has_year or (
        publisher.typical and rows.index.floor("h").nunique() <= _HOURS_A_YEAR + 1
    )
    return Evidence(frame, rows.spacing, found, claims, publisher, table.lines, origin, offsets, typical, log)


def site_claims(table: Table, publisher: Publisher) -> Claims:
    """A publisher's own pattern knows the words better than the general reading of them, and replaces it."""
    claims: Claims = defaultdict(list)
    match = re.search(publisher.site, "\n".join(table.lines), re.MULTILINE)
    own = {key: text for key, text in (match.groupdict() if match else {}).items() if text}
    stated: list[tuple[str, str | float | None]] = [
        (key, value) for key, value in site_statements(table) if key not in own
    ]
    stated += [(key, stated_value(key, text)) for key, text in own.items()]
    for key, value in stated:
        if key == "longitude" and publisher.west and isinstance(value, float):
            value = -abs(value)
        if value is not None:
            claims[key].append(Claim(value, Source.FILE))
    for key, fact in publisher.facts.items():
        claims[key].append(Claim(fact, Source.FORMAT))
    return claims


def _given_columns(table: Table, options: Options) -> dict[str, str]:
    """The meaning of each column that the options name."""
    for plane in options.planes or {}:
        if plane in columns.WORDS:
            raise InputError(
                f"`planes=` names {plane!r}, the name of another quantity. Rename that column.",
                "option_clash",
            )
    named = [(q, header, "`columns=`") for q, header in (options.columns or {}).items() if q != "time"]
    named += [(plane, plane, "`planes=`") for plane in options.planes or {}]
    given: dict[str, str] = {}
    for meaning, wanted, option in named:
        header = columns.find_header(table.headers, wanted, option)
        if given.setdefault(header, meaning) != meaning:
            raise InputError(
                f"{header!r} is named as both {given[header]} and {meaning}. Leave one out.", "option_clash"
            )
    return given


def _keyed(table: Table, publisher: Publisher, options: Options) -> tuple[Table, Key]:
    """The table with time running down and a column for each quantity, and the columns that tell the time."""
    table, across = turned(table)
    given = dict(options.columns or {})
    if (timing := given.pop("time", None)) is None:
        named = [header for name in publisher.time for header in table.headers if re.fullmatch(name, header)]
    else:
        parts = [timing] if timing in table.sample else timing.split("+")
        named = [columns.find_header(table.headers, name, "`columns=`") for name in parts]
    asked = {words(name) for name in (*given.values(), *(options.planes or {}))}

    def is_stated(name: str) -> bool:
        return bool(publisher.meaning_of(name) or {words(name), words(re.sub(r"[(\[].*", "", name))} & asked)

    def is_read(name: str) -> bool:
        return is_stated(name) or bool(columns.recognise(name))

    taken = [h for h in table.headers if is_stated(h) or (columns.recognise(h) or [""])[0] == "sunshine"]
    roles = time_key(table, named, [*taken, *across])
    table = by_quantity(table, roles, across, is_read, options.where or {})
    return with_speed(table), roles


def _describe(header: str, table: Table, legend: str, publisher: Publisher, given: str | None) -> Column:
    hint = table.hints.get(header, "")
    in_name = Source.FILE if re.search(r"[(\[/]", header) else Source.NAME
    texts = ((hint, Source.FILE), (header, in_name), (legend, Source.FILE))
    column = Column(header, Claim(UNKNOWN, Source.DEFAULT), said=[Claim(*text) for text in texts if text[0]])
    if fixed := publisher.meaning_of(header):
        meaning, column.rank, unit = fixed
        column.meaning = Claim(meaning, Source.FORMAT)
        if given in (None, meaning) or meaning not in columns.WORDS:
            column.said.append(Claim(unit, Source.FORMAT))
    elif publisher.only:
        column.meaning = Claim(NOT_NEEDED, Source.FORMAT)
    elif not given:
        column.meaning, column.rank = _named(column, hint, legend, [table.title, *table.lines])
        spare = column.meaning.value in (NOT_NEEDED, UNKNOWN) and WIND not in publisher.columns
        if spare and (rank := rank_as_wind(f"{header} {hint} {legend}")) is not None:
            column.meaning, column.rank = Claim(WIND, Source.NAME), rank
    if given:
        column.meaning = Claim(given, Source.OPTION)
    if column.meaning.value == WIND and re.search(RUN, words(f"{header} {hint}")):
        column.said.append(Claim("km", Source.DEFAULT))
    return column


def _named(column: Column, hint: str, legend: str, notes: list[str]) -> tuple[Claim[str], int]:
    """A column's meaning and rank, by its name and the words about it."""
    header = column.header
    found = columns.recognise(header, legend)
    # A name that a legend bears out is ranked with the other names: the legend may be about them all.
    wording = "" if found == columns.recognise(header) else "stated in the legend"
    if found is None and re.fullmatch(vocabulary.GENERIC, words(header)):
        found = next(filter(None, (columns.recognise("", line) for line in notes)), None)
        wording = "stated in the title"
    if found is None:
        kind = columns.kind_of(f"{header} ({hint.strip('([])')}) {legend}")
        if kind == UNKNOWN and column.units("ghi"):
            scraps = vocabulary.WITH_A_UNIT.items()
            kind = next((name for name, scrap in scraps if re.search(scrap, words(header))), kind)
        return Claim(kind, Source.NAME), _SCRAP
    meaning, rank = columns.qualified(found[0], header, hint, legend), found[1]
    statistic = _STATISTIC.search(plain(hint))
    if re.search(vocabulary.NOT_VALUES, words(hint)) and not column.units(meaning):
        meaning = NOT_NEEDED  # a flag, under the name of its values
    elif statistic and meaning not in ("sunshine", "temp_max", "temp_min"):
        extreme = f"temp_{statistic[1]}"
        meaning = extreme if meaning == "temp_air" and extreme in QUANTITIES else NOT_NEEDED
    elif meaning in LIGHTS and not column.units("ghi"):
        if re.search("insolation|solar|sun", plain(header)) and _is_a_duration(column):  # as in French
            meaning = "sunshine"
        elif columns.has_foreign_unit(f"{header} ({hint.strip('([])')})"):
            meaning = NOT_NEEDED
    elif meaning == "sunshine" and column.units("ghi"):  # Spanish "insolación" may be either
        meaning, rank = "ghi", columns.WEAK
    return Claim(meaning, Source.NAME, wording), rank


def _is_a_duration(column: Column) -> bool:
    return any(re.match("hours|minutes", claim.value.text) for claim in column.units("sunshine"))


def _worth_loading(found: list[Column], table: Table) -> list[Column]:
    """The columns with a meaning, and the others that may be light, unless all three lights are named."""
    named = {column.meaning.value for column in found if column.rank < columns.WEAK}
    idle = {NOT_NEEDED, columns.TILTED}
    if "ghi" in named:
        idle.add(OTHER_LIGHT)
        if named & {"dhi", "dni"}:
            idle |= {UNKNOWN, "beam", "bhi"}
    return [
        column
        for column in found
        if column.meaning.value not in idle
        and (column.meaning.value not in (UNKNOWN, OTHER_LIGHT) or holds_numbers(table.sample[column.header]))
    ]


def _numbers(cells: pd.Series, column: Column, publisher: Publisher) -> Array:
    meaning = column.meaning.value
    if meaning == "sunshine" and (hours := in_hours(cells)) is not None:
        cells, column.said = hours, [Claim("hours", Source.FILE)]
    values, unreadable = to_numbers(cells, trace=meaning == "rain")
    column.counts["Cells that hold no number"] = int(unreadable.sum())
    # One word that recurs is the file's "missing"; many different ones are numbers in a strange form.
    if unreadable.any() and cells[unreadable].nunique() > max(2, _MAX_GARBLED * cells.nunique()):
        example = str(cells[unreadable].iloc[0])[:40]
        column.garbled = (
            f"{unreadable.sum():,} cells under {column.header!r} are not numbers, such as {example!r}"
        )
    if (signed := with_percent_sign(cells) & ~unreadable).any():
        column.said.append(Claim("%", Source.FILE))
        if not spelling.parse(meaning, "%"):
            column.garbled = f"{signed.sum():,} cells under {column.header!r} are percentages"
        elif 0 < np.nanmax(values[~signed], initial=0) <= 1:
            column.garbled = f"Some cells under {column.header!r} are percentages, and others fractions"
    codes = missing_codes(values, percent=meaning in ("relative_humidity", "cloud"))
    if own_codes := publisher.missing_in(meaning):
        codes |= np.isin(values, own_codes)
    column.counts["Codes for a missing value, such as -999"] = int(codes.sum())
    values = blanked(values, codes)
    if meaning in ("sunshine", "rain") and any(re.search(r"-1 \w+ ?<", text.value) for text in column.said):
        values = np.where(values == -1, 0, values)  # the legend's code for a trace
    if not np.isnan(values).all() and (thousands := in_thousands(values)).any():
        values = np.where(thousands, np.round(1000 * values), values)
        column.in_thousands = True
    return values


def nothing_found(found: list[Column]) -> InputError:
    """The refusal of a table in which no column is radiation or weather."""
    headers, any_global = [column.header for column in found], Remedy("columns", {"ghi": ...})
    if len(found) == 1 and re.fullmatch(vocabulary.GENERIC, headers[0]):
        return InputError(
            f"The table does not say what its numbers are. Add {Remedy('columns', {'ghi': headers[0]})} "
            f"if they are global radiation. `columns=` can name any of {', '.join(QUANTITIES)}.",
            "unknown_columns",
        )
    if all(re.fullmatch(r"column \d+", header) for header in headers) and headers:
        return InputError(
            "The table has no row of column names. Add one, or say which is which, such as "
            f"{any_global}, for {listed(headers, 3)}. The quantities are {', '.join(QUANTITIES)}.",
            "unknown_columns",
        )
    if tilted := [column.header for column in found if column.meaning.value == columns.TILTED]:
        return InputError(columns.ask_for_plane(tilted), "no_horizontal")
    wind = "Wind alone gives no radiation. " if any(c.meaning.value == WIND for c in found) else ""
    return InputError(
        f"No column is recognised as radiation or weather among {listed(headers) or 'the dates'}. {wind}"
        f"Say which is which, such as {any_global}; the quantities are {', '.join(QUANTITIES)}.",
        "unknown_columns",
    )
