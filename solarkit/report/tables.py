"""The numbers beside the report: `summary.json`, the CSV tables and the time series."""

import numpy as np
import pandas as pd

from solarkit import wording
from solarkit.files import for_excel, inert, to_json
from solarkit.models.arrays import Indices
from solarkit.sky import Sky
from solarkit.studies import horizontal, tilt_sweep
from solarkit.studies.assessment import Studies
from solarkit.studies.summary import summary

# What the light of a row of the time series rests on, by the numbers that `_basis` gives.
_BASES = (
    "measured",
    "measured global; modelled diffuse and beam",
    "modelled by the publisher",
    "mean of the month and hour",
    "modelled hour",
    "modelled from weather",
    "modelled from a tilted sensor",
)


def number_files(site: Studies, with_tables: bool = True) -> dict[str, bytes]:
    files = {"summary.json": to_json(summary(site)).encode()}
    if with_tables:
        files |= {f"{name}.csv": _csv(table) for name, table in tables(site).items()}
    if site.options.time_series:
        files["time_series.csv"] = _time_series(site)
    return files


def _csv(table: pd.DataFrame) -> bytes:
    return for_excel(table.round(3).to_csv())


def tables(site: Studies) -> dict[str, pd.DataFrame]:
    """The report's CSV tables by name. Energies are in kWh/m²."""
    sky = site.sky
    monthly = horizontal.monthly_resource(sky).assign(best_plane=site.best_face.monthly_kwh_m2)
    if site.roof:
        monthly["roof"] = site.roof.monthly_kwh_m2
    return {
        "monthly": monthly.rename(columns=lambda name: name if name == "clearness" else f"{name}_kwh_m2"),
        "month_by_hour_w_m2": horizontal.month_by_hour(sky, sky.ghi),
        "orientation_map_kwh_m2": site.fixed.scores.rename(index=int, columns=int),
        "roofs_kwh_m2": site.roofs,
        "best_signed_tilts": tilt_sweep.best_tilts_by_part(sky, site.model),
        "schedules": _schedules(site),
        "mountings": site.mountings,
        "faces": _faces(site),
        "sky_models": site.model_spread,
        "years_kwh_m2": pd.DataFrame(
            {"horizontal": []} | {name: years.totals for name, years in site.variability.items()}
        ).rename_axis("year"),
    }


def _schedules(site: Studies) -> pd.DataFrame:
    rows = []
    for schedule in site.schedules:
        for step in schedule.plan:
            held = wording.day_name(step.day), step.tilt, step.azimuth, wording.compass(step.azimuth)
            rows.append((schedule.settings, schedule.annual_kwh_m2, *held))
    columns = ["settings", "annual_kwh_m2", "from", "tilt", "azimuth", "facing"]
    return pd.DataFrame(rows, columns=columns).set_index("settings")


def _faces(site: Studies) -> pd.DataFrame:
    months = [f"{name[:3].lower()}_kwh_per_kwp" for name in wording.MONTHS]
    columns = ["tilt", "azimuth", "kwp", "total_kwh_m2", "loss_pct", "kwh_per_kwp", "total_kwh", *months]
    rows = []
    for face in site.yields.values():
        light = face.total_kwh_m2, site.loss_pct(face)
        made = face.total_kwh_per_kwp, face.total_kwh, *face.monthly_kwh_per_kwp
        rows.append([face.tilt, face.azimuth, face.kwp, *light, *made])
    names = pd.Index([inert(face.name) for face in site.yields.values()], name="face")
    return pd.DataFrame(rows, names, columns, dtype=float)


def _time_series(site: Studies) -> bytes:
    """Each face's light and power, by the sample or the hour, whichever is longer, stamped at its middle."""
    sky = site.sky
    values = {"ghi_w_m2": sky.ghi, "temp_air_c": site.air.values}
    for name, face in site.yields.items():
        series = face.to_frame().rename(columns={"poa_global": "poa_w_m2"}).filter(regex="^(poa|ac)_")
        values |= {f"{column} {name}": series[column].to_numpy() for column in series}
    table = pd.DataFrame({"basis": _basis(sky), "weight_hours": sky.weight} | values, sky.times)
    if sky.step_hours < 1:
        hours = table.groupby(sky.times.floor("h") + pd.Timedelta(minutes=30))
        table = hours.mean().assign(basis=hours["basis"].max(), weight_hours=hours["weight_hours"].sum())
    table["basis"] = np.take(_BASES, table["basis"])
    if sky.step_hours <= 1 and sky.record.resolution != "month-hour":  # other tools expect every hour
        table = table.reindex(table.index.union(pd.date_range(table.index[0], table.index[-1], freq="h")))
        table = table.fillna({"basis": "missing", "weight_hours": 0})
    table.insert(0, "clock", horizontal.clock_name(sky))
    return _csv(table.rename_axis("time"))


def _basis(sky: Sky) -> Indices:
    """For each sample, its place in `_BASES`."""
    record = sky.record
    if sky.times.tz is None:
        return np.where(sky.filled, 5, 4)
    basis = np.where(record.needs_split(sky.times), 1, 0)
    basis[record.modelled_at(sky.times)] = 2
    if record.resolution == "month-hour":
        basis[:] = 3
    if record.lone_plane:
        basis[:] = 6
    basis[~sky.recorded] = 4
    basis[sky.filled] = 5
    return basis
