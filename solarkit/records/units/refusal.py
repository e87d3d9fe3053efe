"""What to tell the user when no column of a table can be read as light or weather."""

from solarkit.errors import InputError, Remedy
from solarkit.options import QUANTITIES, WEATHER
from solarkit.records.quantities.columns import LIGHTS
from solarkit.records.quantities.evidence import Evidence, nothing_found
from solarkit.records.text import listed
from solarkit.records.units import unnamed
from solarkit.records.units.search import MOST_DOUBTS, Doubt, holding
from solarkit.records.units.sunlight import Rows


def refusal(evidence: Evidence, doubts: list[Doubt], rows: Rows) -> InputError:
    empty = [c.header for c in evidence.columns if c.meaning.value in (*LIGHTS, *WEATHER)]
    unknown = evidence.values[[column.header for column in evidence.of_kind()]]
    pair = (
        unnamed.extremes(unknown) if rows.spacing == "daily" and unnamed.testable(rows) and not empty else {}
    )
    doubts = [doubt for doubt in doubts if doubt.header not in pair.values()]
    doubts = sorted(doubts, key=lambda doubt: bool(doubt.otherwise))[:MOST_DOUBTS]
    code = "unknown_columns" if doubts or pair else "bad_numbers"
    if doubts or pair:
        each = [
            f"{d.header!r} {d.sign}. {d.otherwise}Add {d.remedy} if it holds {holding(d.name)}."
            for d in doubts
        ]
        if pair:
            sign = f"{listed(list(pair.values()))} behave like each day's highest and lowest temperature."
            each.insert(sum(not d.otherwise for d in doubts), f"{sign} If so, add {Remedy('columns', pair)}.")
        reason = f"No column is named as radiation or weather, but {' And '.join(each)}"
        if pair or any(doubt.otherwise for doubt in doubts):
            reason += f" `columns=` can name any of {', '.join(QUANTITIES)}."
        elif rows.spacing == "timed" and doubts[0].name == "ghi":
            reason += f" A tilted sensor needs {Remedy('planes', {doubts[0].header: [..., ...]})} instead."
    elif rows.spacing == "daily" and unknown.shape[1] == 1 and unnamed.like_rain(unknown.iloc[:, 0].dropna()):
        code, header = "unknown_columns", unknown.columns[0]
        reason = (
            f"No column is named as radiation or weather, but {header!r} is often zero and has a few large "
            f"values, as rain does. If it is rain, add {Remedy('columns', {'rain': header})}."
        )
    elif garbled := [c.garbled for c in evidence.columns if c.garbled and c.header in empty]:
        reason = f"{garbled[0]}. Leave only the number in each cell."
    elif empty:
        reason = f"There are no usable numbers under {listed(empty)}. Export the table again."
    elif sunlike := [
        c.header
        for c in evidence.of_kind()
        if rows.timed and not evidence.tilted and unnamed.follows_the_sun(evidence.numbers(c), rows)
    ]:
        code = "unknown_columns"
        reason = (
            f"No column is named as radiation or weather. The numbers under {listed(sunlike, 3)} follow the "
            "sun, but no known unit fits them. They may be a sensor's millivolts, or a plant's output. "
            f"Convert a level sensor's signal to W/m², and name it with {Remedy('columns', {'ghi': ...})}."
        )
    else:
        error = nothing_found(evidence.columns)
        reason, code = error.message, error.code
    return InputError(f"{evidence.origin}: {reason}", code)
