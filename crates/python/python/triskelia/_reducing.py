"""`reduce`."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

from . import _native
from ._errors import InputError
from ._inputs import Integrand, PointLike, integrand_text, point_input, point_inputs, words
from ._options import Options, choose, whole
from ._records import Record
from ._symbolic import fraction, to_sympy

if TYPE_CHECKING:
    from typing_extensions import Unpack

Format: TypeAlias = Literal["text", "json", "mathematica", "form", "latex"]

MAX_DIGITS = 5000
# A notebook shows coefficients to this many digits, and no formula that is longer than this.
SHOWN_DIGITS, SHOWN_CHARACTERS = 6, 20_000


class Term(Record):
    """A numerator over a set of denominators, as in the JSON. A repeated one is listed again."""

    numerator: str
    denominators: list[str]


@dataclass(frozen=True)
class Request:
    """What is asked of the compiled module, besides the choices."""

    digits: int | None
    is_single: bool = True
    keep_going: bool = False
    analytic: bool = False
    symbolic: Sequence[str] = ()


class Pickled:
    """All that the compiled module says of a result, in a form that can be pickled."""

    def __init__(self, result: _native.Reduction | Pickled) -> None:
        self._texts = {format: result.write(format, None) for format in get_args(Format)}
        self._shown = result.write("latex", SHOWN_DIGITS)
        self._masters, self._coefficients = result.masters(), result.coefficients()
        self._moved = result.moved()

    def write(self, format: str, digits: int | None) -> str:
        if format.lower() not in self._texts:
            raise InputError(f"format: `{format}` is none of {', '.join(self._texts)}")
        return self._texts[format.lower()] if digits is None else self._shown

    def masters(self) -> list[str]:
        return self._masters

    def coefficients(self) -> list[tuple[str, str]] | None:
        return self._coefficients

    def moved(self) -> float | None:
        return self._moved


class Reduction:
    """An integrand as a sum of coefficients times masters, which has been checked against it."""

    def __init__(self, result: _native.Reduction | Pickled) -> None:
        self._result = result

    @cached_property
    def _json(self) -> dict[str, Any]:
        return dict(json.loads(self.to_text("json")))

    @cached_property
    def terms(self) -> list[Term]:
        """The terms of the JSON, each with a `numerator` and its `denominators`."""
        return [Term(term) for term in self._json["terms"]]

    @property
    def header(self) -> dict[str, Any]:
        """The other entries of the JSON, such as `name`, `point`, `field` and `weight`."""
        return {key: value for key, value in self._json.items() if key != "terms"}

    @cached_property
    def masters(self) -> list[str]:
        """Each monomial of each term over its denominators, as valid input."""
        return self._result.masters()

    @cached_property
    def coefficients(self) -> list[Fraction]:
        """The coefficient of each master. Modulo a prime p it is an integer within p/2 of zero."""
        coefficients = self._result.coefficients()
        if coefficients is None:
            raise InputError("these coefficients are formulas: use terms, or to_sympy()")
        return [fraction(parts) for parts in coefficients]

    @property
    def moved(self) -> float | None:
        """How far rounded momenta were moved to an exact point, relative to their size."""
        return self._result.moved()

    def to_text(self, format: Format = "text") -> str:
        """The result as the command writes it with this `--format`."""
        return self._result.write(format, None)

    def to_sympy(self) -> Any:
        """The whole sum, in which each invariant is a symbol such as `Symbol("s[j,1]")`."""
        return to_sympy(self.to_text())

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        return f"<Reduction: {len(self.masters)} masters in {len(self.terms)} terms>"

    def _repr_latex_(self) -> str | None:
        if len(self.masters) > SHOWN_CHARACTERS:
            return None
        text = self._result.write("latex", SHOWN_DIGITS)
        start, end = "\\begin{align*}", "\\end{align*}"
        body = text[text.index("\n" + start) + 1 + len(start) : text.rindex(end)]
        shown = f"$$\\begin{{aligned}}{body}\\end{{aligned}}$$"
        return shown if len(shown) <= SHOWN_CHARACTERS else None

    def __reduce__(self) -> tuple[Any, ...]:
        return Reduction, (Pickled(self._result),)


def digit_count(digits: int | None) -> int | None:
    """The keyword `digits`."""
    return None if digits is None else whole("digits", digits, 1, MAX_DIGITS)


def reduce(
    integrand: Integrand,
    point: PointLike = "paper",
    *,
    digits: int | None = None,
    analytic: bool = False,
    symbolic: Iterable[str] = (),
    **options: Unpack[Options],
) -> Reduction:
    """Decomposes one integrand into master integrands at one point, and checks the result.

    `integrand` is an expression, a file, or a SymPy expression. `point` is "paper", a file, a
    `Point`, a result of `cluster`, or an array with the outgoing rows a, b, 1, 2, ….

    Coefficients are exact, or rounded to `digits`, which is faster. With `analytic` they are
    functions of the invariants, and with `symbolic` of the symbols that it names.

    The other keywords are the command's flags: `set` (a dictionary), `only`, `minimal`, `names`,
    `class_`, `lambda_`, `method`, `backend`, `timeout`, `seed`, `tolerance` and `threads`.
    """
    choices = choose(options)
    request = Request(digit_count(digits), analytic=analytic, symbolic=words(symbolic))
    if digits is not None and (analytic or request.symbolic):
        raise InputError("formulas are exact, and take no digits")
    points = [point_input(point, choices.class_)]
    (result,) = _native.reduce(integrand_text(integrand), points, choices, request)
    return Reduction(result)


def reduce_all(
    integrands: Integrand,
    point: PointLike | Iterable[PointLike] = "paper",
    *,
    digits: int | None = None,
    keep_going: bool = False,
    **options: Unpack[Options],
) -> list[Reduction]:
    """`reduce` for each expression of a text at each of many points, point by point.

    `point` may also be a file of many, an array of shape (N, rows, 4), or a list of points. A
    point that fails raises an exception; with `keep_going` it is left out with a warning, and
    `header["point"]` tells the other results apart.
    """
    choices = choose(options)
    request = Request(digit_count(digits), is_single=False, keep_going=keep_going)
    points = point_inputs(point, choices.class_)
    results = _native.reduce(integrand_text(integrands), points, choices, request)
    return [Reduction(result) for result in results]
