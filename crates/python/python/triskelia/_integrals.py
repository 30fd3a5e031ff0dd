"""`integrate`."""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, overload

import numpy as np

from . import _native
from ._errors import InputError, warn
from ._inputs import Integrand, PointLike, Text, integrand_text, point_input, words
from ._options import FileName, Number, Options, Sectors, choose, sharing, spell, whole
from ._records import Array, Record


class Order(Record):
    """The coefficient of one power of ε."""

    order: int
    value: float
    error: float

    def _latex(self) -> str:
        sign, size = "-" if self.value < 0 else "+", abs(self.value)
        power = f"\\,\\epsilon^{{{self.order}}}" if self.order else ""
        if not 0 < self.error < math.inf:
            return f"{sign} {size:.15g}{power}"
        first = math.floor(math.log10(max(size, self.error)))
        scale = 0 if -4 <= first <= 5 else first
        places = max(0, scale + 1 - math.floor(math.log10(self.error)))
        pair = f"({size / 10.0**scale:.{places}f} \\pm {self.error / 10.0**scale:.{places}f})"
        return f"{sign} {pair}" + (f" \\times 10^{{{scale}}}" if scale else "") + power


class Series(list[Order]):
    """A Laurent series in ε: a list of orders, from the deepest pole up."""

    def __init__(self, orders: Iterable[Mapping[str, Any]] = ()) -> None:
        super().__init__(map(Order, orders))

    def order(self, power: int) -> Order:
        """The coefficient of ε to this power."""
        for term in self:
            if term.order == power:
                return term
        raise KeyError(f"the series has no order {power}")

    @property
    def values(self) -> Array:
        """The coefficients."""
        return np.array([term.value for term in self], np.float64)

    @property
    def errors(self) -> Array:
        """Their errors."""
        return np.array([term.error for term in self], np.float64)

    def to_latex(self) -> str:
        """The series with its errors."""
        return " ".join(term._latex() for term in self).removeprefix("+ ")

    def _repr_latex_(self) -> str:
        return f"$${self.to_latex()}$$"


class MasterSeries(Record):
    """A master and its coefficient, both as valid input, and the integral of the master."""

    master: str
    coefficient: str
    series: Series


class SeriesResult(Record):
    """The JSON of `integrate --series`.

    It has `imaginary` only if the integrand holds `I`, and `masters` only if they were asked for.
    """

    series: Series
    imaginary: Series
    masters: list[MasterSeries]
    converged: bool

    def _repr_latex_(self) -> str:
        imaginary = f" + i\\left[{self.imaginary.to_latex()}\\right]" if "imaginary" in self else ""
        return f"$${self.series.to_latex()}{imaginary}$$"


class Integral(Record):
    """The JSON of `integrate` at one value of ε."""

    value: float
    error: float
    converged: bool


@dataclass(frozen=True)
class Request:
    """How a series is integrated."""

    sharing: tuple[str | None, int | None]
    partons: list[int] | None
    precision: float | None
    seconds: float | None
    masters: bool
    tables: list[Text]


Table = FileName | SeriesResult


@overload
def integrate(
    integrand: Integrand,
    point: PointLike,
    *,
    series: bool = ...,
    sectors: Sectors | None = ...,
    sharpness: int | None = ...,
    partons: Iterable[int] | str | None = ...,
    precision: float | None = ...,
    seconds: float | None = ...,
    masters: bool = ...,
    minimal: bool = ...,
    table: Table | Iterable[Table] = ...,
    only: str | None = ...,
    tolerance: float | None = ...,
    lambda_: Number | None = ...,
    set: Mapping[str, Number] | None = ...,
    threads: int | None = ...,
) -> SeriesResult: ...


@overload
def integrate(
    integrand: Integrand,
    *,
    eps: Number = ...,
    lambda_: Number | None = ...,
    set: Mapping[str, Number] | None = ...,
    threads: int | None = ...,
) -> Integral: ...


def integrate(
    integrand: Integrand,
    point: PointLike | None = None,
    *,
    series: bool | None = None,
    eps: Number | None = None,
    sectors: Sectors | None = None,
    sharpness: int | None = None,
    partons: Iterable[int] | str | None = None,
    precision: float | None = None,
    seconds: float | None = None,
    masters: bool = False,
    minimal: bool = False,
    table: Table | Iterable[Table] = (),
    only: str | None = None,
    tolerance: float | None = None,
    lambda_: Number | None = None,
    set: Mapping[str, Number] | None = None,
    threads: int | None = None,
) -> SeriesResult | Integral:
    """Integrates over one emission.

    With a `point`, this is `integrate --series`: the orders through ε⁰ over one sector at those
    jets. `table` takes earlier results with `masters`, or their files. Without a point it is the
    integral over the whole Dalitz triangle at K² = 1, at one value of `eps`.
    """
    options = Options(set=set, only=only, minimal=minimal, lambda_=lambda_)
    choices = choose({**options, "tolerance": tolerance, "threads": threads})
    tables = list(table) if isinstance(table, list | tuple) else [table]
    request = Request(
        sharing(sectors, sharpness),
        None if partons is None else leg_numbers(partons),
        precision,
        seconds,
        masters or minimal or bool(tables),
        [table_text(one) for one in tables],
    )
    if point is None:
        plain = [Request((name, None), None, None, None, False, []) for name in (None, "smooth")]
        if series or request not in plain or (only, tolerance) != (None, None):
            raise InputError("without a point, integrate takes only eps, lambda_, set and threads")
        regulator = spell(0 if eps is None else eps)
        value, error, converged = _native.integrate_at(
            integrand_text(integrand), regulator, choices
        )
        if not converged:
            warn(["the estimates converge slowly: the error may be larger than stated"])
        return Integral(format=1, value=value, error=error, converged=converged)
    if eps is not None or series is False:
        raise InputError("at a point the integral is a series, and eps has no value")
    text = _native.integrate_series(integrand_text(integrand), point_input(point), choices, request)
    result = SeriesResult(with_series(json.loads(text), "series", "imaginary"))
    if "masters" in result:
        result["masters"] = [MasterSeries(with_series(row, "series")) for row in result["masters"]]
    return result


def with_series(record: dict[str, Any], *keys: str) -> dict[str, Any]:
    """The same record with a `Series` under these keys."""
    return {key: Series(value) if key in keys else value for key, value in record.items()}


def leg_numbers(partons: Iterable[int] | str) -> list[int]:
    """The keyword `partons`."""
    legs = [] if isinstance(partons, str) and partons == "none" else words(partons)
    return [whole("partons", int(leg) if leg.isdecimal() else leg, 1, 2**32 - 1) for leg in legs]


def table_text(table: Any) -> Text:
    """A table of masters, from a result or a file."""
    return Text("table", json.dumps(table)) if isinstance(table, dict) else Text.of_file(table)
