"""Exceptions, one for each exit status of the command, and warnings."""

import inspect
import warnings
from collections.abc import Iterable


class TriskeliaError(Exception):
    """Any failure. The message is the command's."""

    __module__ = "triskelia"


class CheckError(TriskeliaError):
    """A check failed, as when poles do not cancel."""

    __module__ = "triskelia"


class InputError(TriskeliaError, ValueError):
    """The input or an argument is bad."""

    __module__ = "triskelia"


class BackendError(TriskeliaError, RuntimeError):
    """A Gröbner backend could not be loaded, or failed."""

    __module__ = "triskelia"


class TriskeliaWarning(UserWarning):
    """A result may mean other than its user thinks."""

    __module__ = "triskelia"


def warn(messages: Iterable[str]) -> None:
    """Warns of each distinct message, at the line that called the package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in dict.fromkeys(messages):
        warnings.warn(message, TriskeliaWarning, stacklevel=level)
