"""The keyword arguments that several functions share."""

import numbers
import operator
import os
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypedDict

from . import _native
from ._errors import InputError

FileName: TypeAlias = str | os.PathLike[str]
Number: TypeAlias = int | float | Fraction | Decimal | str
Sectors: TypeAlias = Literal["smooth", "sharp"]


class Options(TypedDict, total=False):
    """The flags that `reduce` and `compile` share, of which `class` and `lambda` end in `_`."""

    set: Mapping[str, Number] | None
    only: str | None
    minimal: bool
    names: Literal["paper", "physical"] | None
    class_: FileName | None
    lambda_: Number | None
    method: Literal["linear", "ideal"] | None
    backend: FileName
    timeout: float | None
    seed: int
    tolerance: float | None
    threads: int | None


@dataclass(frozen=True)
class Choices:
    """The same options as the compiled module reads them."""

    values: tuple[str, ...]
    only: str | None
    minimal: bool
    names: str | None
    class_: str | None
    lambda_: str | None
    method: str | None
    backend: str
    timeout: float | None
    seed: int
    tolerance: float
    threads: int | None


def choose(options: Options) -> Choices:
    """Checks the options, and fills in the defaults."""
    for keyword in options:
        if keyword not in Options.__annotations__:
            raise TypeError(f"unexpected keyword argument {keyword!r}")
    class_, lambda_ = options.get("class_"), options.get("lambda_")
    tolerance, values = options.get("tolerance"), options.get("set") or {}
    if tolerance is not None and not 1e-300 <= tolerance <= 0.1:
        raise InputError("tolerance: it must be a positive number, at most 0.1")
    if not isinstance(values, Mapping):
        raise TypeError("set: give a dictionary, such as {'nc': 3}")
    return Choices(
        values=tuple(f"{name}={spell(value)}" for name, value in values.items()),
        only=options.get("only"),
        minimal=options.get("minimal", False),
        names=options.get("names"),
        class_=None if class_ is None else os.fspath(class_),
        lambda_=None if lambda_ is None else spell(lambda_),
        method=options.get("method"),
        backend=os.fspath(options.get("backend", "native")),
        timeout=options.get("timeout"),
        seed=whole("seed", options.get("seed", 0), 0),
        tolerance=_native.TOLERANCE if tolerance is None else tolerance,
        threads=thread_count(options.get("threads")),
    )


def spell(value: object) -> str:
    """A number as the text that it prints as, so that 0.1 is exactly 1/10."""
    if isinstance(value, Decimal | numbers.Real) and not isinstance(value, numbers.Rational):
        try:
            return str(Fraction(str(value)))
        except ValueError:
            raise InputError(f"{value} is not a finite number") from None
    return str(value)


def whole(keyword: str, value: Any, least: int, most: int = 2**64 - 1) -> int:
    """A whole number in a range. It may be a float, such as 1e6."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not isinstance(value, numbers.Integral) or not least <= operator.index(value) <= most:
        raise InputError(
            f"{keyword}: expected a whole number from {least} to {most}, not {value!r}"
        )
    return operator.index(value)


def thread_count(threads: int | None) -> int | None:
    """The keyword `threads`."""
    return None if threads is None else whole("threads", threads, 1, 1024)


def sharing(sectors: str | None, sharpness: int | None) -> tuple[str | None, int | None]:
    """The keywords `sectors` and `sharpness`."""
    return sectors, None if sharpness is None else whole("sharpness", sharpness, 0, 2**32 - 1)


def backends() -> dict[str, Path | None]:
    """The names that `backend=` takes, each with its plugin's file. Nothing is loaded.

    Plugins are found in the directories of the environment variable TRISKELIA_PLUGIN_PATH.
    """
    return dict(_native.backends())
