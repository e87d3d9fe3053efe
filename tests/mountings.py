"""The seven mountings for which PVWatts' yields are known, in the order of its figures."""

import solarkit as sk

MOUNTINGS = [
    sk.Fixed(20, 180),
    sk.Rows(0.4, 25, 180),
    sk.Rows(0.4, 25, 180, bifaciality=0.7),
    sk.Rows(0.7, 30, 225),
    sk.Tracker(0.35),
    sk.Tracker(0.35, bifaciality=0.7),
    sk.Tracker(0.6),
]
