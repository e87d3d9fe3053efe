"""How a file was understood and what is wrong with it, as plain data."""

from typing import Any

from solarkit.records.record import Record


def check(record: Record) -> dict[str, Any]:
    """A document that is ready for strict JSON.

    `clock_offset_minutes` has a value for each month, January first: positive where the data's day
    runs later than the stated clock, and `None` where the month is absent or has no time of day.
    """
    index = record.data.index
    return {
        "schema": 1,
        "site": dict(vars(record.site)),
        "origin": record.origin,
        "resolution": record.resolution,
        "rows": len(index),
        "period": {
            "start": f"{index[0]:%Y-%m-%d}",
            "end": f"{index[-1]:%Y-%m-%d}",
            "typical": record.typical,
        },
        "measured": record.measured,
        "modelled_by": record.modelled_by or None,
        "reading": dict(record.reading),
        "quality": dict(record.quality),
        "flagged_days": [day.isoformat() for day in record.flagged_days],
        "clock_offset_minutes": list(record.clock_offset_minutes),
        "warnings": [dict(vars(notice)) for notice in record.warnings],
    }
