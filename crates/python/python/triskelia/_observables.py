"""What `predict` measures."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._errors import InputError
from ._inputs import words

Variable: TypeAlias = str | Callable[..., ArrayLike]


def extras(function: Callable[..., ArrayLike]) -> list[str]:
    """Which of `flavours` and `jets` a function needs after the momenta."""
    try:
        parameters = list(inspect.signature(function).parameters.values())[1:]
    except (TypeError, ValueError):
        return []
    needed = [one.name for one in parameters if one.default is one.empty]
    return [name for name in needed if name in ("flavours", "jets")]


@dataclass(frozen=True)
class Observable:
    """A histogram of a variable with these edges, or without edges its mean.

    The variable is an expression such as "thrust" or "pt(j1)", or a function from an array of shape
    (events, particles, 4) to one value for each event. The momenta (E, px, py, pz) are those of the
    colourless particles and then of the partons, in GeV. Without an `energy`, a built-in process or
    a process file is a decay of unit mass at rest.

    A function may have two more parameters. `flavours` gets the PDG code of each particle, and 0
    for a parton. `jets` gets a row for each parton: the jets from the hardest, and then zeros. A
    function must be infrared safe. Runs know it only by its `name`, by default the function's.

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

    def _wanted(self, has_jets: bool) -> _native._Wanted:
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

        wanted = extras(variable)
        if "jets" in wanted and not has_jets:
            raise InputError(f"the observable {name} takes jets: give their algorithm as jets=")

        def batch(momenta: bytearray, flavours: list[int], jets: bytearray) -> bytes:
            events = np.frombuffer(momenta, np.float64).reshape(-1, len(flavours), 4)
            more: dict[str, Any] = {"flavours": np.array(flavours)} if "flavours" in wanted else {}
            if "jets" in wanted:
                more["jets"] = np.frombuffer(jets).reshape(len(events), flavours.count(0), 4)
            values = np.asarray(variable(events, **more))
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
