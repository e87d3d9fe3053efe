"""A site's rankings of models: the readings behind them, how far to trust them, and what they are worth."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from solarkit import wording
from solarkit.ladder.closure import closed
from solarkit.ladder.daily_table import is_monthly
from solarkit.models import metrics
from solarkit.models.catalogue import find, models
from solarkit.options import Options
from solarkit.sky import Sky, sky_for
from solarkit.studies.compare.measured_planes import measured_planes, modelled_inputs
from solarkit.studies.compare.sky_models import compare_sky_models
from solarkit.studies.compare.split_models import split_table
from solarkit.studies.orientation import optimum
from solarkit.studies.refit.sensor_check import check_sensors
from solarkit.studies.uncertainty import SKIES

SENSOR_ERROR = 2.0  # percent; two good pyranometers can differ by this much
_CLASSES = {"clearness": 0.1, "zenith": 10.0}
_COMMON_SPLITS = {
    "hourly": ("erbs", "reindl_2", "maxwell_disc", "louche", "boland_ridley_lauret"),
    "daily": ("erbs_daily", "collares_pereira_rabl_daily", "ruth_chant", "vignola_mcdaniels"),
    "monthly": ("erbs_monthly", "liu_jordan_monthly", "page", "iqbal_clearness"),
}


@dataclass(frozen=True, eq=False)
class Ranking:
    """One family's scores, best first, without the models that are in doubt.

    `readings` has `measured`, `clearness`, each model's value, and `zenith` if they have a time of day.
    `doubts` are clauses, each a reason why the order may say little about the models.
    """

    scores: pd.DataFrame
    readings: pd.DataFrame
    doubts: list[str]

    @property
    def best(self) -> str:
        return str(self.scores["model"].iloc[0])

    def score(self, model: str, statistic: str = "rmse_pct") -> float:
        return float(self.scores.set_index("model")[statistic][model])

    def table(self) -> pd.DataFrame:
        scores = self.scores.set_index("model")
        table = scores[["rmse_pct", "mbe_pct"]].set_axis(["RMSE, %", "MBE, %"], axis=1).round(1) + 0
        return table.assign(**{"best or tied": np.where(scores["tied"], "yes", "no")})

    @property
    def caution(self) -> str:
        """A sentence to append, or nothing. It holds none of the user's text."""
        return f" The order is in doubt: {'; '.join(self.doubts)}." if self.doubts else ""

    def verdict(self) -> str:
        """The winner, with its ties and every doubt."""
        rivals = self.scores["model"][self.scores["tied"]].tolist()[1:]
        if self.scores["rmse_pct_low"].isna().all():
            ties = "but the record is too short to tell the models apart"
        elif rivals:
            others = wording.listed(rivals) if len(rivals) < 4 else f"{len(rivals)} others"
            ties = f"but is tied with {others}"
        else:
            ties = "and no other is tied with it"
        return f"{self.best} has the least RMSE, {self.score(self.best):.1f} %, {ties}.{self.caution}"

    def errors(self, variable: str, names: Iterable[str]) -> pd.DataFrame:
        """These models' errors in each class of "clearness" or "zenith", as `plots.errors` takes them."""
        width = _CLASSES[variable]
        classes = self.readings.groupby(((self.readings[variable] // width + 0.5) * width).round(2))
        return pd.DataFrame(
            {variable: middle, "model": name} | metrics.statistics(some[name], some["measured"])
            for name in dict.fromkeys(names)
            for middle, some in classes
        )


def of_decomposition(sky: Sky, compared: Mapping[str, pd.DataFrame]) -> Ranking | None:
    """From the result of `compare`. None without a measured DHI: a modelled one can judge no model."""
    record, scores = sky.record, compared["split_models"]
    if scores.empty or record.modelled_by:
        return None
    scores = scores[~scores["doubtful"]].reset_index(drop=True)
    readings = split_table(record).rename(columns={"dhi": "measured", "kt": "clearness"})
    if record.timed:
        readings["zenith"] = pd.Series(record.sun.zenith, record.data.index)
    measured, day = readings["measured"].to_numpy(), pd.factorize(readings.index.date)[0]
    draws = [metrics.resampled_rmse_pct(readings[name].to_numpy(), measured, day) for name in scores["model"]]
    scores["rmse_pct_low"] = [metrics.interval(each)[0] for each in draws]
    scores["tied"] = [not metrics.interval(each - draws[0])[0] > 0 for each in draws]
    return Ranking(scores, readings, _averaged(sky))


def of_transposition(sky: Sky, compared: Mapping[str, pd.DataFrame]) -> Ranking | None:
    """From the result of `compare`. None without a tilted sensor that reads something."""
    planes, scores = measured_planes(sky), compared["sky_models"]
    if all(plane.dead for plane in planes):
        return None
    trusted = {model.id: model for model in models("sky") if not model.doubtful}
    if scores["model"].iloc[0] not in trusted:  # the ties were with a model that is left out
        scores = compare_sky_models(sky, sky_models=trusted)
    readings = pd.concat(
        pd.DataFrame(
            {"measured": plane.measured, "clearness": plane.sky.clearness, "zenith": plane.sky.zenith}
            | {name: np.add(*plane.modelled(model)) for name, model in trusted.items()},
            plane.sky.times,
        )
        for plane in planes
    )
    doubts = _averaged(sky)
    if any(check.at_fault for check in check_sensors(sky)):
        doubts.append("a tilted sensor seems faulty, which favours any model that errs the same way")
    if modelled_inputs(planes):
        extent = "" if compared["split_models"].empty or sky.record.modelled_by else " for some readings"
        doubts.append(f"DHI was modelled{extent}, so the errors of that step are mixed in")
    biases = compared["sky_models_by_plane"].pivot(index="plane", columns="model", values="mbe_pct")[[*SKIES]]
    if (apart := (biases.max(axis=1) - biases.min(axis=1)).max()) < SENSOR_ERROR:
        doubts.append(
            f"on no measured plane are four common models' totals over {apart:.1f} % apart, "
            "which is within a sensor's error"
        )
    return Ranking(scores[scores["model"].isin(trusted)].reset_index(drop=True), readings, doubts)


def _averaged(sky: Sky) -> list[str]:
    if sky.record.resolution != "month-hour":
        return []
    return ["the readings are monthly means of each hour, and the models were made for single hours"]


def decomposed(sky: Sky, *more: str) -> dict[str, Sky]:
    """The sky made again from GHI alone, by each of a few common models for its time scale, and by `more`."""
    record, scale = sky.record, "monthly" if is_monthly(sky.record) or sky.filled_share > 0.5 else "daily"
    data = record.data
    if sky.times.tz is not None:
        scale, data = "hourly", data.assign(ghi=closed(data, record.sun)[0])
    record = replace(record, data=data.drop(columns=["dhi", "dni"], errors="ignore"))
    names = [name for name in (*_COMMON_SPLITS[scale], *more) if find("split", name).scale == scale]
    options = sky._made_with or Options()
    return {name: sky_for(record, replace(options, split_model=name)) for name in dict.fromkeys(names)}


def worth(sky: Sky, choices: Mapping[str, tuple[Sky, str]]) -> pd.DataFrame:
    """What each choice of a sky and a transposition model does, against `sky` under Perez's model.

    All face as its best plane does. The irradiation is on that plane, and the loss is that of building
    at the choice's own best tilt, if `sky` and Perez are right.
    """
    usual, rows = optimum(sky), {}
    truth = usual.scores[usual.azimuth]
    for name, (each, model) in choices.items():
        best = optimum(each, model, azimuth=usual.azimuth)
        total = best.scores[usual.azimuth][usual.tilt]
        rows[name] = {
            "POA, kWh/m²": total,
            "change, %": 100 * (total / usual.total_kwh_m2 - 1),
            "best tilt, °": int(best.tilt),
            "loss, %": 100 * (1 - truth[best.tilt] / usual.total_kwh_m2),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("model")
