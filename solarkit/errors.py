"""How solarkit speaks up: it refuses, or it goes on and says why to be careful."""

from dataclasses import dataclass


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the remedy."""


class OutOfRangeWarning(UserWarning):
    """A model was used where it does not hold."""


@dataclass(frozen=True)
class Notice:
    """A caution that travels with a result. Programs match `code`; people read `message`."""

    code: str
    message: str
