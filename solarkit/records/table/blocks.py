"""Tables that stand one below another, each under a title that names its quantity, as in climate normals."""

import re
from itertools import pairwise

from solarkit.records.key.dates import month_named
from solarkit.records.quantities.columns import recognise

_LONGEST = 500_000  # bytes; such a text is short
_FEWEST_MONTHS, _TITLE_LINES = 10, 3


def blocks(text: bytes) -> dict[str, bytes]:
    """Each table under its title, with the lines above the first. Empty if the text is not laid out so."""
    lines = text.decode(errors="replace").split("\n") if len(text) < _LONGEST else []
    starts = [_title_above(lines, number) for number, line in enumerate(lines) if _lists_months(line)]
    titles = [lines[start].strip(' \t,;"') for start in starts]
    if len(set(titles)) < len(titles) or len({found[0] for found in map(recognise, titles) if found}) < 2:
        return {}
    ranges = zip(titles, pairwise([*starts, len(lines)]), strict=True)
    return {
        title: "\n".join(lines[: starts[0]] + lines[start:end]).encode() for title, (start, end) in ranges
    }


def _lists_months(line: str) -> bool:
    words = re.findall(r"[^\W\d]{3,}", line) if re.search("(?i)fe[bv]", line) else []
    return sum(bool(month_named(word)) for word in words) >= _FEWEST_MONTHS


def _title_above(lines: list[str], header: int) -> int:
    above = range(header - 1, max(-1, header - 1 - _TITLE_LINES), -1)
    return next((number for number in above if re.search(r"[^\W\d]", lines[number])), header)
