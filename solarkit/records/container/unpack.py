"""From a path to UTF-8 text with plain line ends, whatever the packing and the encoding."""

import codecs
import gzip
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, TypeVar

from solarkit.errors import InputError
from solarkit.files import CLOSE_IT
from solarkit.records import size_limits as limits
from solarkit.records.container import workbooks

Part = bytes | InputError  # a text, or why there is none
PARQUET = b"PAR1\x15"  # stays as it is, to be read as a format
HIDDEN = "hidden_sheet"

_MAX_INFLATION = 1032  # the most that gzip can pack into one byte
_BLOCK = 1 << 24
_ZIP, _ZIP_ENTRY, _GZIP, _XLS = b"PK\x03\x04", b"PK\x01\x02", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_MAX_CONTROLS = 0.01  # share of a text's first bytes that may be control characters
_LITTER = re.compile(r"(?i)(^|/)(\._|\.DS_Store$|Thumbs\.db$|__MACOSX/|~\$)|/$")  # or a folder
_NOT_DATA = re.compile(r"(?i)\.(html?|xml|pdf|docx?|png|jpe?g|ddy|stat|clm|rain)$")
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TABLES = {
    rb"%PDF": "a PDF",
    rb"\x89HDF": "an HDF or NetCDF file",
    rb"CDF[\x01\x02]": "a NetCDF file",
    rb"(?s).{257}ustar[\0 ]": "a tar archive",
}
T = TypeVar("T")


def progress(items: Iterable[T], total: int | None, doing: str) -> Iterable[T]:
    """Show a bar on stderr, but only on a terminal and once the work has taken two seconds."""
    from tqdm import tqdm

    bar: Iterable[T] = tqdm(items, doing, total, leave=False, disable=None, delay=2)
    return bar


def unpack(path: Path, size: limits.Limit = limits.BYTES) -> dict[str, Part]:
    """The file's text under the key "", or each sheet of a workbook or file of an archive under its name."""
    try:
        size.check(path.stat().st_size)
        with path.open("rb") as file:  # a pipe has no size to ask for
            content = file.read() if path.is_file() else b"".join(_blocks(file, size))
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "its name is not valid"
        remedy = "Check the path and the permissions."
        if isinstance(error, PermissionError):
            remedy = f"{CLOSE_IT} Else check its permissions."
        raise InputError(f"It cannot be opened: {reason}. {remedy}", "cannot_read") from error
    found: dict[str, Part] = {}
    for name, part in _Unpacker(size).parts(content):
        found[f"{name} #{len(found) + 1}" if name in found else name] = part
    if not any(isinstance(part, bytes) for part in found.values()):
        why = "".join(f" {name!r}: {error!s}" for name, error in list(found.items())[:1])
        raise InputError(f"It holds no table that can be read.{why or ' Save one as CSV.'}", "no_table")
    return found


def short_texts(path: Path) -> dict[str, str]:
    """The same for a skyline or a list of sites, with their own limits, and only what can be read."""
    found = {name: part for name, part in unpack(path, limits.LIST_BYTES).items() if isinstance(part, bytes)}
    limits.LIST_LINES.check(sum(text.count(b"\n") for text in found.values()))
    return {name: text.decode(errors="replace") for name, text in found.items()}


def _blocks(file: IO[bytes] | gzip.GzipFile, size: limits.Limit, total: int = 0) -> Iterator[bytes]:
    while block := file.read(_BLOCK):
        size.check(total := total + len(block))
        yield block


@dataclass
class _Unpacker:
    """Keeps count over all that one file holds, however it is nested."""

    size: limits.Limit
    unpacked: int = 0
    members: int = 0
    cells: int = 0

    def parts(self, content: bytes, depth: int = 1) -> list[tuple[str, Part]]:
        if not content.startswith((_GZIP, _ZIP, _XLS)):
            return [("", _text(content))]
        limits.PACKING.check(depth)
        if content.startswith(_GZIP):
            return self.parts(self._inflated(content), depth + 1)
        try:
            if content.startswith(_XLS):
                return list(self._sheets(workbooks.xls_sheets(content)))
            with warnings.catch_warnings(action="ignore"):  # about styles, which hold no values
                return list(self._archive(content, depth))
        except (InputError, MemoryError):
            raise
        except Exception as error:  # zipfile, openpyxl and xlrd let through whatever their parsers raise
            raise InputError(
                "The archive or workbook is damaged, or has a password. Download it again, or save it as "
                "CSV or .xlsx.",
                "damaged_file",
            ) from error

    def _count(self, size: int) -> None:
        self.unpacked += size
        self.size.check(self.unpacked)

    def _inflated(self, content: bytes) -> bytes:
        try:
            if self.unpacked + len(content) * _MAX_INFLATION > self.size.most:
                # The size in the trailer wraps round at 4 GB, so measure without keeping anything.
                for _ in _blocks(gzip.GzipFile(fileobj=io.BytesIO(content)), self.size, self.unpacked):
                    pass
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read()
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise InputError(
                "The gzip file is damaged or cut short. Copy or download it again.", "damaged_file"
            ) from error
        self._count(len(content))
        return content

    def _archive(self, content: bytes, depth: int) -> Iterator[tuple[str, Part]]:
        """A workbook's sheets, or the files in a zip, the largest first."""
        limits.MEMBERS.check(content.count(_ZIP_ENTRY))  # even to list them is work
        archive = zipfile.ZipFile(io.BytesIO(content))
        self._count(sum(member.file_size for member in archive.infolist()))
        if "xl/workbook.xml" in archive.namelist():
            limits.SHEETS.check(archive.read("xl/workbook.xml").count(b"sheetId="))
            yield from self._sheets(workbooks.xlsx_sheets(content))
            return
        members = [member for member in archive.infolist() if not _LITTER.search(member.filename)]
        self.members += len(members)
        limits.MEMBERS.check(self.members)
        for member in sorted(members, key=lambda member: -member.file_size):
            for sheet, part in self._member(archive, member, depth):
                yield f"{member.filename} {sheet}".strip(), part

    def _member(self, archive: zipfile.ZipFile, file: zipfile.ZipInfo, depth: int) -> list[tuple[str, Part]]:
        """One file that cannot be read is no reason to give up the others, unless it is past a limit."""
        if _NOT_DATA.search(file.filename):
            return [("", InputError("It is no table. Save the table as CSV or .xlsx.", "no_table"))]
        try:
            with archive.open(file) as opened:
                content = opened.read(file.file_size + 1)  # and no more, if that size is false
        except MemoryError:
            raise
        except Exception:  # each method of compression has errors of its own
            return [("", InputError("It is damaged, or has a password. Unpack it first.", "damaged_file"))]
        try:
            return self.parts(content, depth + 1)
        except InputError as error:
            if error.code == limits.TOO_LARGE:
                raise
            return [("", error)]

    def _sheets(self, sheets: workbooks.Sheets) -> Iterator[tuple[str, Part]]:
        for title, rows in sheets:
            if rows is None:
                yield title, InputError("It is hidden. Unhide it to have it read.", HIDDEN)
                continue
            text, self.cells = workbooks.sheet_text(progress(rows, None, "Reading"), self.cells)
            self._count(len(text))
            limits.check_lines(text)
            yield title, text


def _text(content: bytes) -> bytes:
    if content.startswith(PARQUET):
        return content
    for mark, kind in _NOT_TABLES.items():
        if re.match(mark, content):
            raise InputError(f"It is {kind}. Save the table as CSV or .xlsx.", "file_type")
    limits.check_lines(text := _utf8(content))
    return text


def _utf8(content: bytes) -> bytes:
    if (encoding := _encoding(content)) != "utf-8":
        content = content.decode(encoding, errors="replace").encode()
    # A logger that loses power leaves NULs, and DOS ends a file with Ctrl-Z.
    content = content.removeprefix(codecs.BOM_UTF8).replace(b"\0", b"").removesuffix(b"\x1a")
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", content[:4096])) > _MAX_CONTROLS * 4096:
        raise InputError("It is not text. Save the table as CSV or .xlsx.", "file_type")
    if not content or content.isspace():
        raise InputError("It is empty. Export or download it again.", "no_data")
    return content.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in content else content


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[0:200:2].count(0), content[1:200:2].count(0)
    if max(even, odd) > 10 * (min(even, odd) + 1):
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        if not content.isascii():
            content.decode()
    except UnicodeDecodeError:
        # A few accents and degree signs are too little for a detector, and nearly always Western.
        words = b"\n".join(line for line in content[:100_000].splitlines() if not line.isascii())
        if not re.search(rb"[\x80-\xff]{4}", words):
            return "cp1252"
        from charset_normalizer import from_bytes

        guess = from_bytes(words).best()
        return guess.encoding if guess else "cp1252"
    return "utf-8"
