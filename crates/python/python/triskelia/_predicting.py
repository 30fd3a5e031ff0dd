"""`differential` and `predict`."""

from __future__ import annotations

import atexit
import json
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _integrals, _native
from ._errors import InputError
from ._inputs import PointLike, Text, point_input, words
from ._integrals import Series, with_series
from ._options import FileName, Number, Options, Sectors, choose, sharing, whole
from ._records import Array, Record
from ._runs import Normalise, Run, coupling_of

Variable: TypeAlias = str | Callable[[Array], ArrayLike]

atexit.register(_native.shut_down)


class Process:
    """The Born, one-loop and real terms of a decay. A pickle holds them, and needs no file."""

    def __init__(self, name: FileName) -> None:
        """Opens photon-2, photon-3, higgs-2, higgs-3, or a process file."""
        self._process = _native.Process(os.fspath(name))

    @classmethod
    def from_text(cls, text: str) -> Process:
        """Reads the text of a process file that names no other file."""
        process = cls.__new__(cls)
        process._process = _native.Process(Text("the process", text))
        return process

    @property
    def name(self) -> str:
        """The name that runs record."""
        return self._process.name()

    @property
    def jets(self) -> int:
        """The number of partons at leading order."""
        return self._process.jets()

    def to_text(self) -> str:
        """The process as one file."""
        return self._process.text()

    def __repr__(self) -> str:
        return f"<Process {self.name}, {self.jets} jets>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Process.from_text, (self.to_text(),)


def opened(process: Process | FileName) -> _native.Process:
    """The argument `process`."""
    return (process if isinstance(process, Process) else Process(process))._process


class Differential(Record):
    """The JSON of `differential`: the terms at one set of jets, scaled to Q² = 1."""

    invariants: list[float]
    born: float
    one_loop: Series
    real: Series
    sum: Series

    def _repr_latex_(self) -> str:
        rows = {"B": f"{self.born:.10f}", "V": self.one_loop.to_latex()}
        rows |= {"J[R]": self.real.to_latex(), "V + J[R]": self.sum.to_latex()}
        body = " \\\\ ".join(f"{name} &= {value}" for name, value in rows.items())
        return f"$$\\begin{{aligned}}{body}\\end{{aligned}}$$"


def differential(
    process: Process | FileName,
    point: PointLike,
    *,
    sectors: Sectors | None = None,
    sharpness: int | None = None,
    precision: float | None = None,
    seconds: float | None = None,
    masters: bool = False,
    minimal: bool = False,
    tolerance: float | None = None,
    lambda_: Number | None = None,
    set: Mapping[str, Number] | None = None,
    threads: int | None = None,
) -> Differential:
    """The Born, one-loop and real terms at the jets that are the outgoing rows of `point`.

    It raises `CheckError` if their poles do not cancel.
    """
    options = Options(set=set, minimal=minimal, lambda_=lambda_)
    choices = choose({**options, "tolerance": tolerance, "threads": threads})
    shares = sharing(sectors, sharpness)
    request = _integrals.Request(shares, None, precision, seconds, masters or minimal, [])
    text = _native.differential(opened(process), point_input(point), choices, request)
    return Differential(with_series(json.loads(text), "one_loop", "real", "sum"))


@dataclass(frozen=True)
class Observable:
    """A histogram of a variable with these edges, or without edges its mean.

    The variable is a built-in name such as "thrust", or a function from an array of shape
    (events, partons, 4) to one value for each event. The partons are massless, with momenta
    (E, px, py, pz) in the rest frame of a decay of unit mass. A function must be infrared safe.
    Runs know it only by its `name`, which is by default the function's.

    The edges "@FILE:PATH" are those of measured data, which the run then keeps.
    """

    variable: Variable
    edges: ArrayLike | None = None
    name: str | None = None

    def _edges(self) -> list[float] | str | None:
        variable, name = self.variable, self.name
        if isinstance(self.edges, str) and self.edges.startswith("@"):
            return self.edges[1:].strip()
        try:
            edges = None if self.edges is None else np.asarray(self.edges, np.float64)
        except ValueError as error:
            raise InputError(f"the observable {name or variable}: {error}") from None
        if edges is not None and edges.ndim != 1:
            raise InputError(f"the observable {name or variable}: its edges must be a list")
        return None if edges is None else [float(edge) for edge in edges]

    def _wanted(self) -> _native._Wanted:
        variable, name, listed = self.variable, self.name, self._edges()
        if isinstance(variable, str):
            if name is not None:
                raise InputError(f"the observable {variable} is built in, and keeps its name")
            return variable, None, listed
        if not callable(variable):
            raise TypeError(f"a variable is a name or a function, not {type(variable)}")
        name = name or getattr(variable, "__name__", "<lambda>")
        if name == "<lambda>":
            raise InputError("name this function, as in Observable(function, edges, name='mine')")

        def batch(momenta: bytearray, partons: int) -> bytes:
            events = np.frombuffer(momenta, np.float64).reshape(-1, partons, 4)
            values = np.asarray(variable(events))
            if values.shape != events.shape[:1] or values.dtype.kind not in "biuf":
                raise InputError(
                    f"the observable {name}: it must give one real number for each of "
                    f"{len(events)} events, but gave {values.dtype} of shape {values.shape}"
                )
            return values.astype(np.float64, copy=False).tobytes()

        return str(name), batch, listed


Observables: TypeAlias = str | Observable | Iterable[str | Observable] | Mapping[Any, ArrayLike]


def histograms(wanted: Observables) -> list[Observable]:
    """The keyword `observable`."""
    if isinstance(wanted, Observable):
        return [wanted]
    if isinstance(wanted, str):
        name, _, edges = wanted.partition("=")
        is_data = edges.lstrip().startswith("@")
        return [Observable(name.strip(), edges.strip() if is_data else words(edges))]
    if isinstance(wanted, Mapping):
        return [Observable(variable, edges) for variable, edges in wanted.items()]
    if not isinstance(wanted, Iterable):
        raise TypeError("give an observable its edges, as in observable={function: edges}")
    return [observable for one in wanted for observable in histograms(one)]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a prediction that had an estimate, which is `run`."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.run = run


@dataclass(frozen=True)
class Request:
    """How long a run is, and how it samples."""

    events: int | None
    seconds: float | None
    precision: float | None
    order: str
    checkpoint: str | None
    seed: int
    sharing: tuple[str | None, int | None]
    cut: float | None
    shown: _native._Shown


def predict(
    process: Process | FileName,
    observable: Observables = (),
    *,
    mean: Variable | Iterable[Variable] = (),
    events: float | None = None,
    seconds: float | None = None,
    precision: float | None = None,
    order: Literal["lo", "nlo"] = "nlo",
    checkpoint: FileName | None = None,
    seed: int = 0,
    sectors: Sectors = "smooth",
    sharpness: int | None = None,
    cut: float | None = None,
    alpha_s: float | None = None,
    scale: float | None = None,
    normalise: Normalise | None = None,
    lambda_: Number | None = None,
    set: Mapping[str, Number] | None = None,
    threads: int | None = None,
) -> Run:
    """Predicts distributions at leading and next-to-leading order.

    `observable` is a dictionary from names or functions to edges, a text such as
    "thrust=0.1,0.2", an `Observable`, or a list of those. `mean` adds first moments. The run stops
    after `events` or `seconds`, or when every bin has the relative error `precision`. It is saved
    now and then in the file `checkpoint`, and goes on from what is there. Runs with different seeds
    are independent, and can be merged.

    A bin that cannot be trusted gives a warning, and is in its histogram's list `doubtful`.

    Ctrl-C raises `Interrupted`, which holds the estimate so far.
    """
    choices = choose({"set": set, "lambda_": lambda_, "seed": seed, "threads": threads})
    means = [mean] if isinstance(mean, str) or callable(mean) else mean
    wanted = [one._wanted() for one in histograms(observable) + [Observable(it) for it in means]]
    count = None if events is None else whole("events", events, 1)
    coupling = coupling_of(alpha_s, scale)
    saved = None if checkpoint is None else os.fspath(checkpoint)
    shares = sharing(sectors, sharpness)
    shown = alpha_s, scale, normalise
    request = Request(count, seconds, precision, order, saved, choices.seed, shares, cut, shown)
    text, interruption = _native.predict(opened(process), wanted, choices, request)
    if isinstance(interruption, KeyboardInterrupt):
        raise Interrupted(Run(text, coupling, normalise))
    if interruption is not None:
        raise interruption
    return Run(text, coupling, normalise)
