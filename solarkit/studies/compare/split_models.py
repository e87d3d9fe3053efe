"""Which decomposition model best gives a station's measured DHI from its GHI."""

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.ladder import model_inputs
from solarkit.ladder.closure import closed, given
from solarkit.ladder.daily_table import day_table, is_monthly, month_table
from solarkit.ladder.downscaling import with_beam
from solarkit.ladder.model_inputs import Conditions
from solarkit.models.catalogue import SCALES, models
from solarkit.models.metrics import statistics
from solarkit.records.record import Record
from solarkit.studies.compare.measured_planes import MAX_ZENITH, MIN_GHI

COLUMNS = ("model", "rmse_pct", "mbe_pct", "diffuse_share", "scale", "rows", "doubtful")
_FACTS = ("kt", "ghi", "dhi")


def split_table(record: Record, scale: str | None = None) -> pd.DataFrame:
    """The rows that can judge decomposition models: `kt`, measured `ghi` and `dhi`, and each model's DHI.

    `scale` is the record's own unless a coarser one is named. Irradiances are means in W/m². Every model
    has every row; one whose inputs are missing from over half of the rows has no column.
    """
    own = "hourly" if record.timed else record.resolution
    if (scale := scale or own) not in SCALES:
        raise InputError(f"The scale must be one of {', '.join(SCALES)}; got {scale!r}.", "bad_option")
    too_fine = SCALES.index(scale) < SCALES.index(own) or (scale == "daily" and is_monthly(record))
    if too_fine or len({"ghi", "dhi", "dni"} & set(record.measured)) < 2:
        return pd.DataFrame(columns=list(_FACTS), dtype=float)
    offer, table = _hours(record) if scale == "hourly" else _days(record, scale)
    judged = table["dhi"].notna() & (table["ghi"] > MIN_GHI)
    if not judged.any():
        return table[judged]
    diffuse = {
        model.id: table["ghi"] * model_inputs.diffuse_fraction(model, offer, len(table))
        for model in models("split")
        if model.scale == scale and not model_inputs.lacking(model, offer)
    }
    table = table.assign(**diffuse)[judged]
    return table.loc[:, table.notna().mean() >= 0.5].dropna()


def rank_split_models(record: Record, scale: str | None = None) -> pd.DataFrame:
    """A row for each decomposition model that the record can judge, best first, with its errors in DHI.

    `diffuse_share` is the model's DHI as a share of all the GHI.
    """
    table = split_table(record, scale)
    rows = [
        statistics(table[model.id], table["dhi"])
        | {"model": model.id, "scale": model.scale, "doubtful": model.doubtful}
        | {"diffuse_share": table[model.id].sum() / table["ghi"].sum()}
        for model in models("split")
        if model.id in table and table["dhi"].sum() > 0
    ]
    ranking = pd.DataFrame(rows, columns=list(COLUMNS))
    return ranking.sort_values("rmse_pct", kind="stable", ignore_index=True)


def _hours(record: Record) -> tuple[Conditions, pd.DataFrame]:
    sun = record.sun
    ghi, dhi, _ = closed(record.data, sun)
    rows = np.flatnonzero((sun.sunlit > 0) & ~np.isnan(ghi))
    offer = Conditions(record, rows, ghi[rows])
    dhi = np.where(sun.zenith < MAX_ZENITH, dhi, np.nan)
    return offer, pd.DataFrame({"kt": offer.kt, "ghi": ghi[rows], "dhi": dhi[rows]}, offer.times)


def _days(record: Record, scale: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    days = with_beam(day_table(record), is_monthly(record))
    if scale == "monthly" and not is_monthly(record):
        ghi, dhi, _ = given(days)
        days = month_table(days[~np.isnan(ghi + dhi)], record.site)
    days = days[days["ghi_extra"] > 0].dropna(axis=1, how="all")
    return days, days.reindex(columns=list(_FACTS))
