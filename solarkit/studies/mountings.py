"""Mountings: where the modules face, and what their neighbours take. A new one is a class and an option."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field, fields

import numpy as np

from solarkit import parsers
from solarkit.errors import InputError, Remedy
from solarkit.models.arrays import Array, Numbers
from solarkit.models.catalogue import Model
from solarkit.options import Options
from solarkit.sky import Sky
from solarkit.studies.irradiance import SkyModel, choose_model, components, sun_share
from solarkit.studies.neighbours import Neighbours
from solarkit.studies.orientation import Optimum, equator, optimum
from solarkit.studies.rows import Sheds, Spacing

TENTHS = tuple(tenths / 10 for tenths in range(1, 10))


@dataclass(frozen=True, eq=False)
class Placement:
    """A mounting under one sky, with nothing left to choose."""

    tilt: Numbers  # one, or one for each sample
    azimuth: Numbers
    kept: tuple[Numbers, Numbers] = (1.0, 1.0)  # the share left of the light from above, and of the ground's
    rear: Numbers = 0.0  # W/m² from behind, times the bifaciality
    facts: dict[str, float] = field(default_factory=dict)  # what else the summary says of it

    @property
    def fixed(self) -> tuple[float, float] | None:
        """Its tilt and azimuth, unless it moves."""
        return None if np.ndim(self.tilt) else (float(self.tilt), float(self.azimuth))

    def light(self, sky: Sky, model: Model) -> tuple[Array, Array, Array]:
        """Beam, sky diffuse and ground-reflected irradiance on the front, in W/m²."""
        beam, diffuse, ground = components(sky, model, self.tilt, self.azimuth, sun_share(sky))
        return self.kept[0] * beam, self.kept[0] * diffuse, self.kept[1] * ground


@dataclass(frozen=True)
class Mounting(ABC):
    """A way to set up modules. Its fields are checked as the options of the same names are."""

    def __post_init__(self) -> None:
        checked = Options.among(vars(self))
        for each in fields(self):
            value = getattr(checked, each.name, getattr(self, each.name))
            if value is None and each.default is not None:
                raise InputError(f"{type(self).__name__} needs a number for `{each.name}=`.", "bad_option")
            object.__setattr__(self, each.name, value)

    @abstractmethod
    def place(self, sky: Sky, model: Model, best: Optimum | None = None) -> Placement:
        """Angles that were left open are chosen for the aim of `best`, or else for the year's total."""


@dataclass(frozen=True)
class Fixed(Mounting):
    """One plane with no neighbours, such as a roof, for `energy_yield`.

    Parameters
    ----------
    tilt
        Degrees from the horizontal, 0 to 180.
    azimuth
        Degrees clockwise from north. By default it faces the equator.

    Examples
    --------
    >>> round(sk.energy_yield(sk.load_sky("greensboro"), sk.Fixed(30, 180)).annual_kwh_m2)
    1778
    """

    tilt: float
    azimuth: float | None = None

    def place(self, sky: Sky, model: Model, best: Optimum | None = None) -> Placement:
        return Placement(self.tilt, equator(sky) if self.azimuth is None else self.azimuth)


@dataclass(frozen=True)
class Rows(Mounting):
    """Long rows on level ground, which shade each other and hide part of the sky, for `energy_yield`.

    Parameters
    ----------
    ground_coverage
        The ground coverage ratio (GCR): a row's slant width over the rows' pitch.
    tilt
        Degrees from the horizontal, up to 90. By default it is the best at this GCR.
    azimuth
        Degrees clockwise from north. By default that of the best plane, or with a tilt, the equator.
    bifaciality
        The rear's share of the front's efficiency, such as 0.7. The best tilt is the front's.

    Examples
    --------
    >>> sk.energy_yield(sk.load_sky("greensboro"), sk.Rows(ground_coverage=0.6)).tilt
    23.0
    """

    ground_coverage: float = 0.4
    tilt: float | None = None
    azimuth: float | None = None
    bifaciality: float = 0.0

    def place(self, sky: Sky, model: Model, best: Optimum | None = None) -> Placement:
        sheds = self._sheds(sky, model, best)
        spacing = sheds.spacing(self.ground_coverage)
        plane = spacing.tilt, spacing.azimuth
        return Placement(*plane, *_among(sheds.neighbours, plane, self), asdict(spacing))

    def spacings(
        self,
        sky: Sky,
        coverages: Iterable[float] = TENTHS,
        model: SkyModel = "perez",
        best: Optimum | None = None,
    ) -> list[Spacing]:
        """The tilt of such rows, and the irradiation that they keep, at other ground coverage ratios."""
        return list(map(self._sheds(sky, choose_model(model), best).spacing, coverages))

    def _sheds(self, sky: Sky, model: Model, best: Optimum | None) -> Sheds:
        best = best or optimum(sky, model)
        if self.tilt is None:
            return Sheds(sky, model, best, best.scores.index, _given(self.azimuth, best.azimuth))
        if self.tilt > 90:
            raise InputError(
                f"Rows cannot face the ground. Give `tilt=` up to 90; got {self.tilt:g}.", "bad_option"
            )
        return Sheds(sky, model, best, [self.tilt], _given(self.azimuth, equator(sky)))


@dataclass(frozen=True)
class Tracker(Mounting):
    """Long rows that turn about level north–south axes, and backtrack, for `energy_yield`.

    Parameters
    ----------
    ground_coverage
        The ground coverage ratio (GCR): a row's width over the rows' pitch.
    max_angle
        How far it can turn each way, in degrees from flat.
    bifaciality
        The rear's share of the front's efficiency, such as 0.7.

    Examples
    --------
    >>> round(sk.energy_yield(sk.load_sky("greensboro"), sk.Tracker(bifaciality=0.7)).kwh_per_kwp, -1)
    1630.0
    """

    ground_coverage: float = 0.35
    max_angle: float = 60.0
    bifaciality: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        travel = parsers.checked("max_angle", parsers.max_angle, self.max_angle, "A tracker's max_angle")
        object.__setattr__(self, "max_angle", travel)

    def angles(self, zenith: Array, azimuth: Array) -> tuple[Array, Array]:
        """Its tilt and azimuth under each sun. It lies flat at night."""
        from pvlib.tracking import singleaxis

        turned = singleaxis(zenith, azimuth, 0, 180, self.max_angle, gcr=self.ground_coverage)
        angle = np.nan_to_num(turned["tracker_theta"])
        return np.abs(angle), np.where(angle < 0, 90.0, 270.0)

    def place(self, sky: Sky, model: Model, best: Optimum | None = None) -> Placement:
        cells = Neighbours(sky)
        light = _among(cells, self.angles(cells.zenith, cells.azimuth), self)
        return Placement(
            *self.angles(sky.zenith, sky.azimuth), *light, {"ground_coverage": self.ground_coverage}
        )


def _among(
    cells: Neighbours, plane: tuple[Numbers, Numbers], field: Rows | Tracker
) -> tuple[tuple[Array, Array], Numbers]:
    """The `kept` and the `rear` of a placement in a field."""
    rear = field.bifaciality and field.bifaciality * cells.rear(*plane, field.ground_coverage)
    return cells.kept(*plane, field.ground_coverage), rear


def _given(azimuth: float | None, otherwise: float) -> float:
    return otherwise if azimuth is None else azimuth


def asked_for(options: Options) -> Iterator[tuple[str, str, Mounting, float | None]]:
    """The mountings that the options name: each one's key in the summary, its name, itself and its kWp."""
    if options.tilt is not None:
        yield "plane", "Your roof", Fixed(options.tilt, options.azimuth), None
    for name, (tilt, azimuth, *size) in (options.faces or {}).items():
        yield "faces", name, Fixed(tilt, azimuth), next(iter(size), None)
    coverage, rear = options.ground_coverage, options.bifaciality or 0
    if options.row_plane and not coverage:
        raise InputError("`row_plane=` needs the rows' `ground_coverage=`, such as 0.4.", "option_conflict")
    if (unused := options.given("bifaciality", "field_kwp")) and not (coverage or options.tracker):
        raise InputError(
            f"{Remedy(next(iter(unused)))} is for rows or trackers. Give `ground_coverage=` or "
            "`tracker=True` too, or leave it out.",
            "option_conflict",
        )
    if options.tracker:
        tracker = Tracker(coverage or Tracker.ground_coverage, bifaciality=rear)
        yield "tracker", "Trackers", tracker, options.field_kwp
    if coverage:
        lean, facing = options.row_plane or (None, None)
        yield "rows", "Rows on the ground", Rows(coverage, lean, facing, rear), options.field_kwp
