"""`compile`."""

from __future__ import annotations

import pickle
import tempfile
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import CheckError, InputError, warn
from ._inputs import Integrand, PointLike, Text, integrand_text, point_input
from ._options import Choices, Options, choose, thread_count
from ._records import Array

if TYPE_CHECKING:
    from typing_extensions import Unpack

BUILT_IN_CLASSES = (None, "real-emission", "one-loop")


class Evaluation(NamedTuple):
    """Coefficients, and for each point how many of their digits are trusted."""

    coefficients: Array
    digits: NDArray[np.uint8]


@dataclass(frozen=True)
class Recipe:
    """All that compiling needs, with no reference to a file."""

    integrand: Text
    point: str | None
    choices: Choices
    class_file: bytes | None


@lru_cache(maxsize=8)
def compile_again(recipe: Recipe) -> _native.Compiled:
    """Compiles once in each process, however many tasks bring the same recipe."""
    assert recipe.point is not None
    with tempfile.TemporaryDirectory() as directory:
        choices = recipe.choices
        if recipe.class_file is not None:
            path = Path(directory, Path(choices.class_ or "").name)
            path.write_bytes(recipe.class_file)
            choices = replace(choices, class_=str(path))
        return _native.compile(recipe.integrand, Text("the point", recipe.point), choices)


class Compiled:
    """A reduction as a function from momenta to the coefficients of a fixed list of masters.

    It is pickled as its inputs, and compiled again where it is first used.
    """

    rows: list[str]
    """The names of the momenta of one point: a, b, 1, 2, …, and then any other vectors."""
    masters: list[str]
    """The masters, each as valid input."""

    def __init__(self, recipe: Recipe, program: _native.Compiled) -> None:
        self._recipe = recipe
        self._program: _native.Compiled | None = program
        self.rows, self.masters = program.rows(), program.masters()
        self._layout = program.rows(), program.masters()

    def _ready(self) -> _native.Compiled:
        if self._program is None:
            program = compile_again(self._recipe)
            if (program.rows(), program.masters()) != self._layout:
                raise CheckError("this reduction was pickled with other masters: compile it again")
            self._program = program
        return self._program

    def evaluate(self, momenta: ArrayLike, *, threads: int | None = None) -> Evaluation:
        """The coefficients, and for each point the digits that are trusted.

        The digits are relative to the largest coefficient over the same denominators. There are
        none, and the coefficients are NaN, at a degenerate point and for momenta that are not on
        shell and conserved to six digits.
        """
        given, (rows, masters) = np.asarray(momenta), self._layout
        if given.shape[-2:] != (len(rows), 4):
            raise InputError(
                f"expected momenta of shape (N, {len(rows)}, 4), for the rows {' '.join(rows)}, "
                f"not of shape {given.shape}"
            )
        if np.iscomplexobj(given):
            raise InputError("the momenta must be real")
        data, points = given.astype(np.float64, copy=False).tobytes(), given.shape[:-2]
        count = self._recipe.choices.threads if threads is None else thread_count(threads)
        values, digits = self._ready().evaluate(data, count)
        return Evaluation(
            np.frombuffer(values, np.float64).reshape((*points, len(masters))),
            np.frombuffer(digits, np.uint8).reshape(points),
        )

    def __call__(self, momenta: ArrayLike, *, threads: int | None = None) -> Array:
        """The (N, masters) coefficients at (N, rows, 4) momenta, which are all outgoing.

        It warns of points at which no digit is trusted, and gives NaN there.
        """
        coefficients, digits = self.evaluate(momenta, threads=threads)
        if (failed := np.flatnonzero(digits == 0)).size:
            message = (
                f"{failed.size} of {digits.size} points give NaN, the first at index {failed[0]}: "
                "they are degenerate, or not on shell and conserved with all momenta outgoing"
            )
            warn([message])
        return coefficients

    def to_source(self, format: Literal["c", "fortran"] = "c", name: str | None = None) -> str:
        """The file that the command writes, in which the names start with `name`."""
        return self._ready().source(format, name)

    def __repr__(self) -> str:
        return f"<Compiled: {len(self.masters)} masters from the rows {' '.join(self.rows)}>"

    def __getstate__(self) -> dict[str, Any]:
        if self._recipe.point is None:
            raise pickle.PicklingError("to pickle a reduction, compile it at a less special point")
        return {**vars(self), "_program": None}


def compile(
    integrand: Integrand, point: PointLike = "paper", **options: Unpack[Options]
) -> Compiled:
    """Reduces an integrand once, for any momenta with the legs of `point`.

    The point shows only the legs, which of them are massive, and any other vectors. The arguments
    are those of `reduce`.
    """
    choices, text = choose(options), integrand_text(integrand)
    program = _native.compile(text, point_input(point, choices.class_), choices)
    is_built_in = choices.class_ in BUILT_IN_CLASSES
    class_file = None if is_built_in else Path(choices.class_ or "").read_bytes()
    # Every backend gives the same masters, so the other process needs no plugin.
    portable = replace(choices, backend="native", timeout=None)
    return Compiled(Recipe(text, program.point, portable, class_file), program)
