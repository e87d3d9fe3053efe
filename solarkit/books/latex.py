"""Text and tables for a manuscript. The LaTeX is ASCII, and needs no package."""

import re
import unicodedata
from textwrap import wrap

import pandas as pd

from solarkit.files import for_excel, inert

_MATH = r"""\ \backslash < < > > | | ~ \sim ^ \wedge { \{ } \} $ \$ ° ^\circ ² ^2 ³ ^3 − - ± \pm × \times
· \cdot ≤ \leq ≥ \geq ≈ \approx → \rightarrow ∞ \infty µ \mu ε \varepsilon ₀ _0 ₁ _1 ₂ _2 ₃ _3"""
_GREEK = """alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi
psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"""
_TEXT = r"""& \& % \% # \# _ \_ – -- — --- ‘ ` ’ ' “ `` ” '' " ''
ø {\o} Ø {\O} ß {\ss} æ {\ae} Æ {\AE} ł {\l} Ł {\L} ı {\i}"""
_NUMBER = re.compile(r"[-+−]?\d[\d.]*|–")
_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327"
_ACCENTS = dict(zip(_MARKS, "`'^~=u.\"rHvdc", strict=True))
_SIGNS = {sign: rf"\ensuremath{{{code}}}" for sign, code in re.findall(r"(\S) (\S+)", _MATH)}
_SIGNS |= dict(re.findall(r"(\S) (\S+)", _TEXT))
for _name in _GREEK.split():
    _letter = f"GREEK {'SMALL' if _name.islower() else 'CAPITAL'} LETTER {_name.replace('mbda', 'mda')}"
    _SIGNS[unicodedata.lookup(_letter)] = rf"\ensuremath{{\{_name}}}"


def escaped(text: str) -> str:
    """Plain text. A letter that LaTeX's own fonts lack is given by its number, as (U+6771)."""

    def spelt(letter: str) -> str:
        if letter in _SIGNS:
            return _SIGNS[letter]
        base, *marks = list(unicodedata.normalize("NFKD", letter))
        if not (" " <= base <= "~" and all(mark in _ACCENTS or mark.isascii() for mark in marks)):
            return f"(U+{ord(letter):04X})"
        base = _SIGNS.get(base, base)
        for mark in marks:
            base = rf"{{\{_ACCENTS[mark]}{{{base}}}}}" if mark in _ACCENTS else base + spelt(mark)
        return base

    return "".join(map(spelt, unicodedata.normalize("NFC", re.sub(r"\s+", " ", text))))


def from_markdown(text: str) -> str:
    """Our own Markdown, with its mathematics and emphasis, and without its links."""
    parts = re.split(r"(\$[^$]+\$)", re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", text).replace("`", ""))
    parts[::2] = map(escaped, parts[::2])
    text = re.sub(r"\\text\{([^}]*)\}|\\text\b", r"{\\mathrm{\1}}", "".join(parts))
    return re.sub(r"\*+([^*]+)\*+", r"\\emph{\1}", text)


def flat(frame: pd.DataFrame) -> pd.DataFrame:
    """With one row of headers, and its index as columns unless that only counts the rows."""
    headers = [" ".join(map(str, c)).strip() if isinstance(c, tuple) else str(c) for c in frame.columns]
    frame = frame.set_axis(headers, axis=1)
    if isinstance(frame.index, pd.RangeIndex) and frame.index.name is None and frame.index.start == 0:
        return frame
    return frame.reset_index(names=[name or "" for name in frame.index.names], allow_duplicates=True)


def csv(frame: pd.DataFrame) -> bytes:
    safe = flat(frame).astype(object).map(lambda cell: cell if _NUMBER.fullmatch(str(cell)) else inert(cell))
    return for_excel(safe.rename(columns=inert).to_csv(index=False))


def table(frame: pd.DataFrame, caption: str, label: str) -> bytes:
    kinds, columns = "", []
    for header, values in flat(frame).items():
        cells = ["–" if pd.isna(value) else str(value) for value in values]
        if pd.api.types.is_float_dtype(values):  # with the same decimals all the way down
            cells = values.astype(float).to_string(index=False, na_rep="–").split()[: len(values)]
        if all(map(_NUMBER.fullmatch, cells)):
            kinds, cells = kinds + "r", [cell.replace("-", "−") for cell in cells]
        else:
            kinds += "p{0.3\\linewidth}" if max(map(len, cells)) > 30 else "l"
        lines = r"\\{}".join(map(escaped, wrap(header, 12, break_long_words=False)))
        columns.append([rf"\shortstack{{{lines}}}", *map(escaped, cells)])
    # The braces keep a row's first [ or * from the line break before it.
    head, *rows = ("{}" + " & ".join(row) + r" \\" for row in zip(*columns, strict=True))
    top = [
        r"\begin{table}",
        r"\centering\small",
        rf"\caption{{{from_markdown(caption)}}}",
        rf"\label{{{label}}}",
    ]
    body = [rf"\begin{{tabular}}{{{kinds}}}", r"\hline", head, r"\hline", *rows, r"\hline", r"\end{tabular}"]
    return "\n".join([*top, *body, "\\end{table}\n"]).encode()
