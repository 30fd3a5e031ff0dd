"""`generate` and `bare_weights`."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import InputError
from ._observables import Observables, histograms
from ._options import FileName, whole
from ._process import Process, opened
from ._records import Array, Record
from ._setup import Setup, chosen

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Events(Record):
    """What `generate` made. If it wrote a file, the arrays have no events."""

    momenta: Array
    """The final ones in the order of the name, of shape (N, rows, 4). Events of partons have a last
    row for the emission, which is zero in those that have none."""
    incoming: Array
    flavours: NDArray[np.int32]
    """The PDG code of each final row, and 0 for a parton, whose flavours are summed."""
    weight: Array
    """The mean over the groups of their sums is the rate."""
    variations: Array
    """The weights at other scales, of shape (N, len(variation_names))."""
    variation_names: list[str]
    group: NDArray[np.int64]
    """An event and its counter-events are one sample, and share this number."""
    mu_r: Array
    alpha_s: Array
    rate: float
    """In pb, in GeV for a decay, and over Γ₀ for a built-in process."""
    rate_error: float
    groups: int
    negative: int
    """The groups whose weights add up to less than zero."""
    repeated: int
    """Those that repeat the one before, because its weight was above the largest foreseen."""


@dataclass(frozen=True)
class Request:
    """Which events to make, and where to write them."""

    count: int
    seed: int
    partons: bool
    alpha_s: float | None
    scale: float | None
    output: str | None
    format: str | None


def generate(
    process: Process | FileName,
    count: float,
    *,
    partons: bool = False,
    output: FileName | None = None,
    format: Literal["lhe", "hepmc"] | None = None,
    alpha_s: float | None = None,
    scale: float | None = None,
    seed: int = 0,
    **setup: Unpack[Setup],
) -> Events:
    """Draws `count` unweighted events of jets, distributed as their `weights`.

    With `partons` it gives as many groups of weighted events and counter-events, which predict any
    observable. Neither kind is input for a parton shower. With an `output` the events are written
    to that file as they are made, and Ctrl-C leaves it complete.
    """
    if format is not None and output is None:
        raise InputError("format needs an output")
    path = None if output is None else os.fspath(output)
    numbers = whole("count", count, 1), whole("seed", seed, 0)
    request = Request(*numbers, partons, alpha_s, scale, path, format)
    data, codes, beams, names, rate, counts = _native.generate(
        opened(process), chosen(setup), request
    )
    ends = np.cumsum([1, 1, 1, 1, len(names), 4 * beams, 4 * len(codes)])
    table = np.frombuffer(data, np.float64).reshape(-1, ends[-1])
    group, mu_r, coupling, weight, variations, incoming, momenta = np.hsplit(table, ends[:-1])
    return Events(
        momenta=momenta.reshape(-1, len(codes), 4),
        incoming=incoming.reshape(-1, beams, 4),
        flavours=np.array(codes, np.int32),
        weight=weight[:, 0],
        variations=variations,
        variation_names=names,
        group=group[:, 0].astype(np.int64),
        mu_r=mu_r[:, 0],
        alpha_s=coupling[:, 0],
        rate=rate[0],
        rate_error=rate[1],
        groups=counts[0],
        negative=counts[1],
        repeated=counts[2],
    )


class BareWeights(Record):
    """Rows of weights without their parton densities and couplings.

    The rows of a bin add up to its rate in pb, once each is multiplied by its power of α_s(μ_R) and
    by the density f(x, μ_F) of each hadron.
    """

    born_power: int
    """p, the power of α_s at leading order."""
    bin: NDArray[np.int64]
    """Counted over all the observables. Without any, bin 0 is the total."""
    x: Array
    """The momentum fraction of each beam, of shape (n, 2). It is 1 for a lepton."""
    flavours: NDArray[np.int32]
    """The PDG code of the parton from each hadron, and 0 for another beam."""
    mu_r: Array
    mu_f: Array
    orders: Array
    """What multiplies α_s^p, α_s^(p+1), and the latter times ln ξ_R² and ln ξ_F², where ξ is the
    factor by which a scale is changed. Its shape is (n, 4)."""


def bare_weights(
    process: str,
    fill: Callable[[BareWeights], object],
    observable: Observables = (),
    *,
    events: float = 1e6,
    seed: int = 0,
    **setup: Unpack[Setup],
) -> None:
    """Calls `fill` with batches of the bare weights of a named process, for interpolation grids.

    The densities of `pdf` only guide the sampling. The batches come in order, on another thread.
    """

    def take(data: bytearray, power: int) -> None:
        table = np.frombuffer(data, np.float64).reshape(-1, 11)
        fill(
            BareWeights(
                born_power=power,
                bin=table[:, 0].astype(np.int64),
                x=table[:, 1:3].copy(),
                flavours=table[:, 3:5].astype(np.int32),
                mu_r=table[:, 5].copy(),
                mu_f=table[:, 6].copy(),
                orders=table[:, 7:].copy(),
            )
        )

    choices = chosen(setup)
    wanted = [one._wanted(choices.jets is not None) for one in histograms(observable)]
    length = whole("events", events, 1, 2**40), whole("seed", seed, 0)
    _native.bare_weights(opened(process), wanted, choices, length, take)
