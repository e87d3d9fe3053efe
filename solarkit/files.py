"""Where the shipped files live, and how to write a file whole or not at all."""

import json
import os
import uuid
from pathlib import Path
from typing import Any

from solarkit.errors import InputError

PathLike = str | os.PathLike[str]
Json = dict[str, Any]  # a document as `json` reads and writes it
CLOSE_IT = "If it is open in Excel or another program, close it."


def shipped(folder: str) -> Path:
    """`data` or `notebooks`: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parent
    return package / folder if (package / folder).is_dir() else package.parent / folder


def write_whole(path: PathLike, content: str | bytes) -> None:
    """Write beside the target and rename, so that nobody ever finds half a file."""
    path = Path(path)
    draft = path.parent / f".{uuid.uuid4().hex}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content.encode() if isinstance(content, str) else content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(path, error) from error


def refuse_locked(path: Path) -> None:
    """Fail now, before other files are replaced, if this one cannot be: Windows locks what Excel has open."""
    try:
        if path.is_file():
            path.open("r+b").close()
    except OSError as error:
        raise unwritable(path, error) from error


def unwritable(path: Path, error: OSError) -> InputError:
    remedy = "Choose another place."
    if isinstance(error, PermissionError) and path.is_file():
        remedy = f"{CLOSE_IT} Or choose another place."
    return InputError(f"Cannot write {path}: {error.strerror}. {remedy}", "cannot_write")


def remove_drafts(folder: Path) -> None:
    """Clear away what `write_whole` left if it was killed."""
    for draft in folder.glob(f".{'[0-9a-f]' * 32}.part"):
        draft.unlink(missing_ok=True)


def inert(cell: object) -> object:
    """A spreadsheet takes a leading apostrophe to mean text, and so runs no formula."""
    if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")):
        return f"'{cell}"
    return cell


def for_excel(text: str) -> bytes:
    """A byte-order mark tells Excel that a table is in UTF-8, where there is need."""
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def to_json(document: object, ascii_only: bool = False) -> str:
    """Strict JSON: a NaN is a bug in the caller, which should have said `None`."""
    return json.dumps(document, indent=2, ensure_ascii=ascii_only, allow_nan=False) + "\n"


def write_saved(path: PathLike, document: Json) -> None:
    """Save a document that has a `kind`. It replaces an earlier file of that kind, and no other."""
    if Path(path).is_file() and Path(path).stat().st_size:
        try:
            read_saved(path, document["kind"], document["schema"])
        except InputError:
            raise InputError(
                f"{path} exists and holds something else. Choose another name.", "file_in_the_way"
            ) from None
    write_whole(path, to_json(document))


def read_saved(path: PathLike, kind: str, schema: int, made_by: str = "", *, remedy: str = "") -> Json:
    """A JSON file that solarkit saved, checked for its `kind` and for a `schema` no newer than ours."""
    remedy = remedy or f"Save one with `{made_by}`."
    try:
        document = json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. {remedy}", "cannot_read") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is damaged or is not JSON. {remedy}", "damaged_file") from error
    if not isinstance(document, dict) or document.get("kind") != kind:
        raise InputError(f"{path} is not a file of {kind.replace('_', ' ')}. {remedy}", "damaged_file")
    found = document.get("schema")
    if type(found) is not int or found < 1:
        raise InputError(f"{path} is damaged: it has no schema number. {remedy}", "damaged_file")
    if found > schema:
        raise InputError(
            f"{path} has schema {found}, and this solarkit reads up to {schema}. Upgrade solarkit.",
            "newer_schema",
        )
    return document
