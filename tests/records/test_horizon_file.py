import json

import pytest

from solarkit.errors import InputError
from solarkit.models.skyline import elevation_at
from solarkit.records.horizon import read_horizon
from solarkit.records.read import read

FROM_SOUTH = [(-180, 2), (-90, 10.5), (0, 4), (90, 0), (180, 2)]


@pytest.mark.parametrize(
    "text",
    [
        "0 2\n90 10.5\n180 4\n270 0\n",
        "Survey of 2024\nAzimuth;Elevation\n°;°\n270;0\n0;2\n90;10,5\n\n180;4\n360;2\n",
        "point,elevation,azimuth\nA,2,0\nB,10.5,90\nC,4,180\nD,0,270\n",
        "azimuth from south\n" + "".join(f"{a},{h}\n" for a, h in FROM_SOUTH),
        "Latitude (deg.): 45.0\n\nA\t\tH_hor\t\tA_sun(w)\t\tH_sun(w)\n"
        + "".join(f"{a}\t\t{h}\t\t{a}\t\t7\n" for a, h in FROM_SOUTH)
        + "\nA: Azimuth (0 = S, 90 = W, -90 = E) (degree)\n",
        json.dumps({"outputs": {"horizon_profile": [{"A": a, "H_hor": h} for a, h in FROM_SOUTH]}}),
    ],
)
def test_the_hill_stays_in_the_east(saved, text):
    assert read("kuching", horizon=saved(text)).horizon.to_dict() == {0: 2, 90: 10.5, 180: 4, 270: 0}


def test_the_edge_of_a_building_stays_upright(saved):
    skyline = read_horizon(saved("0,0\n100,0\n100,30\n140,30\n140,0\n"))
    assert elevation_at(skyline, [99, 101, 139, 141]) == pytest.approx([0, 30, 30, 0])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("-90,5\n0,3\n90,1\n", "count from south"),
        ("5,0\n3,180\n", "beyond 90"),
        ("5\n3\n1\n", "Line 1"),
        ("azimuth,elevation\n#REF!,3\n90,5\n", "Line 2"),
        ("0,2,5\n90,3,5\n", "more than two numbers"),
        ("{}", "not PVGIS's"),
        ("hills", "no pairs"),
    ],
)
def test_a_doubtful_skyline_is_refused(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_horizon(saved(text))
