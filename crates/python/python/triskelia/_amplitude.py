"""`amplitude`."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import InputError
from ._options import FileName, Number, choose
from ._records import Array


class Amplitude(NamedTuple):
    """|M|² at each point, averaged over the initial states and with the symmetry factor."""

    born: Array
    one_loop: Array | None
    """At NLO, the orders 1/ε², 1/ε and 1 along the last axis, with αs/2π."""
    digits: NDArray[np.uint8]
    """How many digits are right, given the rounding that the momenta show."""


@dataclass(frozen=True)
class Request:
    """The keywords that only `amplitude` has, as the compiled module reads them."""

    order: str
    alpha_s: float | None
    mu_r: float | None
    loops: str | None


def amplitude(
    process: str,
    momenta: ArrayLike,
    *,
    order: Literal["lo", "nlo"] = "lo",
    alpha_s: float | None = None,
    mu_r: float | None = None,
    loops: FileName | None = None,
    set: Mapping[str, Number] | None = None,
    threads: int | None = None,
) -> Amplitude:
    """The squared matrix element of one channel, such as "u d~ > e+ ve g".

    `momenta` has the shape (particles, 4) or (N, particles, 4): E, px, py and pz in GeV, physical
    and in the order of the process. `alpha_s` is the value at `mu_r`; they are 0.118 and M_Z by
    default. `loops` is a BLHA 2 library that gives the loop, in place of the built-in engine.
    """
    given = np.asarray(momenta)
    if given.ndim < 2 or given.shape[-1] != 4:
        raise InputError(f"expected momenta of shape (N, particles, 4), not {given.shape}")
    if np.iscomplexobj(given):
        raise InputError("the momenta must be real")
    data, points = given.astype(np.float64, copy=False).tobytes(), given.shape[:-2]
    choices = choose({"set": set, "threads": threads})
    request = Request(order, alpha_s, mu_r, None if loops is None else os.fspath(loops))
    born, one_loop, digits = _native.amplitude(process, data, given.shape[-2], choices, request)
    has_loop = bool(one_loop) or order == "nlo"
    return Amplitude(
        np.frombuffer(born, np.float64).reshape(points),
        np.frombuffer(one_loop, np.float64).reshape((*points, 3)) if has_loop else None,
        np.frombuffer(digits, np.uint8).reshape(points),
    )
