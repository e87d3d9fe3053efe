"""An assessment as plain data: `summary.json`."""

import math
from dataclasses import asdict, fields
from typing import Any

import numpy as np
import pandas as pd

from solarkit import wording
from solarkit.files import Json
from solarkit.models.arrays import Array, ratio
from solarkit.studies import horizontal
from solarkit.studies.answer import answer
from solarkit.studies.assessment import Studies
from solarkit.studies.long_term import long_term
from solarkit.studies.yields import Yield

SCHEMA = 1
_ELECTRICITY = ("kwh_per_kwp", "performance_ratio", "kwh_uncertainty_pct", "exceedance")


def summary(site: Studies) -> Json:
    sky, record, best = site.sky, site.sky.record, site.optimum

    def annual(irradiance: Array) -> float | None:
        return sky.total(irradiance) if sky.whole_year else None

    def gain(total: float) -> float:
        return 100 * (float(ratio(total, site.flat_total, np.nan)) - 1)

    def field(key: str) -> Json | None:
        return next((_field(site, made) for made in site.own[key]), None)

    document = {
        "schema": SCHEMA,
        "reliable": sky.reliable,
        "answer": asdict(answer(site)),
        "site": asdict(sky.site) | {"albedo": np.average(sky.albedo, weights=sky.weight)},
        "input": {
            "origin": record.origin,
            "resolution": record.resolution,
            "rows": len(record.data),
            "measured": record.measured,
            "steps": [asdict(step) for step in sky.steps],
            "coverage": sky.coverage,
            "filled_share": sky.filled_share,
            "split_share": record.split_share,
            "quality": record.quality,
            "provenance": record.provenance,
        },
        "long_term": (found := long_term(sky)) and asdict(found),
        "horizontal": {
            "annual_kwh_m2": annual(sky.ghi),
            "monthly_kwh_m2": sky.monthly(sky.ghi),
            "shaded_kwh_m2": None if sky.horizon is None or not sky.whole_year else site.flat_total,
            "daily_mean_kwh_m2": horizontal.recorded_daily_mean(sky),
            "dni_kwh_m2": annual(sky.dni),
            "diffuse_fraction": sky.total(sky.dhi) / sky.total(sky.ghi),
            "clearness_index": ratio(sky.total(sky.ghi), sky.total(sky.ghi_extra), np.nan),
        },
        "optimum": {f.name: getattr(best, f.name) for f in fields(best) if f.name != "scores"}
        | _of(site.best_face, "monthly_kwh_m2", *_ELECTRICITY),
        "plane": site.roof and _figures(site, site.roof),
        "faces": [_named(site, face) for face in site.faces],
        "rows": field("rows"),
        "tracker": field("tracker"),
        "electricity": {
            "losses_pct": site.best_face.losses_pct,
            "temperature": site.air.source,
            "daytime_temperature_c": sky.mean_by_ghi(site.air.values),
            "wind": "recorded" if site.air.wind_recorded >= 0.5 else "assumed",
            "daytime_wind_m_s": sky.mean_by_ghi(site.air.wind),
        },
        "schedules": [
            {
                "settings": schedule.settings,
                "annual_kwh_m2": schedule.annual_kwh_m2,
                "gain_pct": gain(schedule.annual_kwh_m2),
                "plan": [
                    {"from": f"{wording.date(s.day):%m-%d}", "tilt": s.tilt, "azimuth": s.azimuth}
                    for s in schedule.plan
                ],
            }
            for schedule in site.schedules
        ]
        or None,
        "trackers": [
            {"mode": mode, "annual_kwh_m2": total, "gain_pct": gain(total)}
            for mode, total in site.trackers["total"].items()
        ]
        if sky.whole_year
        else None,
        "uncertainty": {
            "total_pct": site.best_face.uncertainty_pct,
            "parts": [asdict(part) for part in site.best_face.uncertainty_parts],
            "ladder": asdict(sky.allowance) if sky.allowance else None,
            "sky_models": site.model_spread.reset_index().to_dict("records"),
            "weather": {
                name: {
                    "years": len(years.totals),
                    "p50_kwh_m2": years.p50,
                    "p90_kwh_m2": years.p90,
                    "standard_deviation_kwh_m2": years.standard_deviation,
                    "trend_kwh_m2_per_year": years.trend_per_year,
                }
                for name, years in site.variability.items()
            }
            or None,
        },
        "warnings": [asdict(notice) for notice in site.warnings],
    }
    return {key: plain(part) for key, part in document.items()}


def _figures(site: Studies, made: Yield) -> Json:
    plane = _of(made, "tilt", "azimuth") if made.placement.fixed else {}
    light = plane | _of(made, "annual_kwh_m2", "monthly_kwh_m2", "total_kwh_m2")
    loss = {"loss_pct": site.loss_pct(made), "against_best_pct": site.against_best_pct(made)}
    return made.placement.facts | light | loss | _of(made, "uncertainty_pct", *_ELECTRICITY)


def _named(site: Studies, face: Yield) -> Json:
    return (
        _of(face, "name", "kwp")
        | _figures(site, face)
        | _of(face, "annual_kwh", "monthly_kwh", "exceedance_kwh")
    )


def _field(site: Studies, made: Yield) -> Json:
    sized = _of(made, "kwp", "annual_kwh", "monthly_kwh", "exceedance_kwh", "bifaciality", "rear_gain_pct")
    return {"kept_pct": site.kept_pct(made)} | _figures(site, made) | sized


def _of(made: Yield, *names: str) -> Json:
    return {name: getattr(made, name) for name in names}


def plain(value: object) -> Any:
    """Only what JSON has, with `None` for NaN, and no more digits than survive a change of machine."""
    if isinstance(value, pd.DataFrame):
        return plain(value.to_dict("records"))
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return round(value, 6) if math.isfinite(value) else None
    return value
