"""The answer that leads everywhere: what the user's own system makes, and how sure that is."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from solarkit import wording
from solarkit.studies.assessment import Studies
from solarkit.studies.yields import Yield, together

# These cautions change what the answer means, so they stand beside it.
QUALIFYING = (
    "unused_light",
    "uncalibrated_weather_model",
    "fitted_weather_model",
    "not_measured",
    "level_assumed",
    "hemisphere_assumed",
    "poor_plane",
    "plane_unexplained",
    "pessimistic_year",
    "model_out_of_range",
    "doubtful_model",
    "partial_year",
    "azimuth_assumed",
    "faces_the_ground",
    "size_doubted",
    "plane_doubted",
    "option_doubted",
)
_DIGITS = 3  # of a figure that is good to several percent


@dataclass(frozen=True)
class Answer:
    """The summary's "answer". The last four are None for a part of a year, or where the results are wrong."""

    subject: str  # what is counted, in words
    counted: list[str]
    left_out: list[str]  # the other parts of his system
    period: str  # as it reads after the total
    kwp: float | None
    kwh_per_kwp: float
    unit: str  # of the total, its range and its P90: "kWh", or with no size "kWh/kWp"
    total: float
    uncertainty_pct: float | None = None
    low: float | None = None  # the long-term mean lies between these, nine times in ten
    high: float | None = None
    p90: float | None = None  # of one year

    def first_sentence(self) -> tuple[str, str, str]:
        """What comes before the total, the total with its unit and period, and the range."""
        who = f"On {self.subject}, each kWp of modules"
        if self.kwp:
            who = f"{self.subject[0].upper()}{self.subject[1:]} ({wording.kwp(self.kwp)})"
        within = ""
        if self.low is not None and self.high is not None:
            within = f": between {about(self.low)} and {_kwh(self.high)} on average, nine times in ten"
        return f"{who} would make about ", f"{_kwh(self.total)} {self.period}", f"{within}."

    def next_sentences(self) -> Iterator[str]:
        if self.p90 is not None:
            each = "" if self.kwp else " for each kWp"
            yield f"Single years vary. Nine years in ten, you can count on at least {_kwh(self.p90)}{each}."
        if self.left_out and self.kwp:
            yield f"Not counted, for want of a size: {wording.listed(self.left_out)}."
        elif self.left_out:
            yield "No size was given, so your mountings are not added up."


def about(energy: float) -> str:
    return wording.rounded(energy, _DIGITS)


def _kwh(energy: float) -> str:
    return f"{about(energy)}\N{NO-BREAK SPACE}kWh"


def system(site: Studies) -> list[Yield]:
    """His roof and faces, and his field. Rows beside trackers are an alternative, and no part of it."""
    return [*site.own["plane"], *site.faces, *([site.field] if site.field else [])]


def counted(site: Studies) -> list[Yield]:
    """The parts that have a size. If none has, one leads: the field, the first part, or the best plane."""
    parts = system(site)
    return [part for part in parts if part.kwp] or [site.field or next(iter(parts), site.best_face)]


def answer(site: Studies) -> Answer:
    parts = counted(site)
    made = together(parts)
    kwp, total = parts[0].kwp and made.kwp, made.total_kwh
    found = Answer(
        _subject(site, parts),
        [part.name for part in parts],
        [part.name for part in system(site) if part not in parts],
        when(site),
        kwp,
        made.total_kwh_per_kwp,
        "kWh" if kwp else "kWh/kWp",
        total,
    )
    if not (made.exceedance_kwh and (size := made.kwh_uncertainty_pct)):
        return found
    low, high = (total * max(0, 1 + side * size / 100) for side in (-1, 1))
    return replace(
        found, uncertainty_pct=size, low=low, high=high, p90=made.exceedance_kwh["one_year"]["p90"]
    )


def when(site: Studies, months: tuple[int, ...] | None = None) -> str:
    """The period of a total, as it reads after the number."""
    if not site.sky.months:
        return "over the recorded period"
    months = months or site.sky.months
    return "a year" if len(months) == 12 else f"in {wording.period(months)}"


def _subject(site: Studies, parts: list[Yield]) -> str:
    if parts == [site.best_face]:
        return "the best fixed plane" + ("" if site.optimum == site.fixed else " for your aim")
    faces = [part for part in parts if part in site.faces]
    words = ["roof"] if site.roof in parts else []
    if faces:
        some = "" if faces == site.faces else " with a size"
        words.append(f"{len(faces)} faces{some}" if faces[1:] else f"face “{faces[0].name}”")
    if (field := site.field) and field in parts:
        words.append(f"{'bifacial ' if field.bifaciality else ''}{field.name.lower()}")
    return f"your {wording.listed(words)}"
