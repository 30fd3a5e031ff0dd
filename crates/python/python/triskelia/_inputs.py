"""Integrands and momenta, as the texts that the library reads."""

import numbers
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._errors import InputError, warn
from ._options import FileName, Number

Momenta: TypeAlias = ArrayLike | Sequence[Sequence[Number]]
NamedMomenta: TypeAlias = Mapping[Any, Any]


@dataclass(frozen=True)
class Text:
    """A text, with the name that messages give it."""

    name: str
    text: str

    @classmethod
    def of_file(cls, path: FileName) -> "Text":
        """The content of a file."""
        return cls(os.fspath(path), _native.read_text(os.fspath(path)))


@runtime_checkable
class Written(Protocol):
    """A result that is valid input."""

    def to_text(self) -> str:
        """The result as the command writes it."""


class Symbolic(Protocol):
    """A SymPy expression."""

    def as_numer_denom(self) -> Any:
        """What tells it from other objects."""


class Point:
    """Momenta (E, px, py, pz), for where an array alone does not say enough.

    `momenta` is a dictionary from the names of rows to momenta, or an array whose `rows` are by
    default a, b, 1, 2, …. All are outgoing, but for the rows in `incoming`, which are given with
    their physical momenta. Floats are taken as rounded, and integers and fractions as exact.
    """

    def __init__(
        self,
        momenta: Momenta | NamedMomenta,
        *,
        rows: Iterable[str | int] | None = None,
        incoming: Iterable[str | int] = (),
        prime: int | None = None,
    ) -> None:
        if isinstance(momenta, Mapping):
            if rows is not None:
                raise TypeError("a dictionary of momenta names its own rows")
            names, lines = words(momenta), [components(row) for row in momenta.values()]
        else:
            lines = table(momenta)
            usual = ["a", "b", *map(str, range(1, len(lines) - 1))][: len(lines)]
            names = usual if rows is None else words(rows)
        if len(names) != len(lines):
            raise InputError(f"there are {len(names)} names for {len(lines)} momenta")
        reversed_rows = words(incoming)
        for name in names + reversed_rows:
            if not re.fullmatch(r"\w+", name):
                raise InputError(f"{name!r} is not the name of a row")
        # The rows come first, so that a line number in a message is a row's.
        lines = [f"{name} {line}" for name, line in zip(names, lines, strict=True)]
        lines += [f"incoming {' '.join(reversed_rows)}"] if reversed_rows else []
        lines += [] if prime is None else [f"prime {prime:d}"]
        self._text = "\n".join(lines) + "\n"

    def to_text(self) -> str:
        """The point as a table that the command reads."""
        return self._text

    def __repr__(self) -> str:
        return f"<Point\n{self._text}>"


Integrand: TypeAlias = FileName | Written | Symbolic
PointLike: TypeAlias = FileName | Written | Momenta | NamedMomenta


def words(items: Iterable[str | int]) -> list[str]:
    """A list of names, which may be written as for the command: "q,g,g"."""
    if isinstance(items, str):
        return [word.strip() for word in items.split(",") if word.strip()]
    return [str(item) for item in items]


def component(value: object) -> str:
    """A float has all the digits of its type, from which the reader learns its rounding."""
    if isinstance(value, numbers.Rational | Decimal):
        return str(value)
    if isinstance(value, numbers.Real):
        if not np.isfinite(float(value)):
            raise InputError(f"a momentum has the component {value}")
        digits = np.finfo(value.dtype).precision if isinstance(value, np.floating) else 15
        return f"{float(value):.{min(int(digits), 15)}e}"
    if isinstance(value, str) and re.fullmatch(r"[-+]?[\d.][-+\d./eE]*", value):
        return value
    raise InputError(f"the component {value!r} of a momentum is not a real number")


def components(row: Any) -> str:
    """One momentum."""
    if np.shape(row) != (4,):
        raise InputError(f"a momentum is (E, px, py, pz), not of shape {np.shape(row)}")
    return " ".join(map(component, row))


def table(momenta: Any) -> list[str]:
    """The rows of one point."""
    if dimensions(momenta) != 2:
        raise InputError("the momenta of one point are an array of shape (rows, 4)")
    rows = momenta if isinstance(momenta, Sequence) else np.asarray(momenta)
    return [components(row) for row in rows]


def dimensions(momenta: Any) -> int:
    """How deeply an array or a list is nested."""
    if isinstance(momenta, list | tuple):
        return 1 + (dimensions(momenta[0]) if momenta else 0)
    return int(np.ndim(momenta))


def integrand_text(integrand: Integrand) -> Text:
    """A string is an expression, unless it is the name of a file and has a suffix."""
    if isinstance(integrand, os.PathLike):
        return Text.of_file(integrand)
    if isinstance(integrand, str):
        if os.path.isfile(integrand):
            if re.search(r"\.[A-Za-z]\w*$", integrand):
                return Text.of_file(integrand)
            warn([f"`{integrand}` is read as an expression; for the file, give a pathlib.Path"])
        return Text("the integrand", integrand)
    if isinstance(integrand, Written):
        return Text("the integrand", integrand.to_text())
    if hasattr(integrand, "as_numer_denom"):
        from sympy import mathematica_code

        return Text("the integrand", mathematica_code(integrand))
    raise TypeError(f"an integrand is a text, a path or an expression, not {type(integrand)}")


def point_input(point: PointLike, class_: str | None = None, name: str = "the point") -> str | Text:
    """The name of a point, or its text. An array for the class one-loop has no protojets."""
    if isinstance(point, str | os.PathLike):
        return os.fsdecode(point)
    if isinstance(point, Written):
        return Text(name, point.to_text())
    rows = None
    try:
        if class_ == "one-loop" and not isinstance(point, Mapping):
            rows = range(1, len(table(point)) + 1)
        return Text(name, Point(point, rows=rows).to_text())
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def point_inputs(points: Any, class_: str | None) -> list[str | Text]:
    """The same for one point or a list of them."""
    is_one = isinstance(points, str | os.PathLike | Mapping | Written) or dimensions(points) == 2
    numbered = enumerate([points] if is_one else points, 1)
    return [point_input(point, class_, f"point {number}") for number, point in numbered]
