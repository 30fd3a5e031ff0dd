from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Literal, TypeAlias, final

from . import _amplitude, _events, _generating, _integrals, _jets, _predicting, _reducing, _weights
from ._inputs import Text
from ._options import Choices
from ._setup import Chosen

_Input: TypeAlias = str | Text
_Events: TypeAlias = _Input | tuple[bytes, int]
_Measure: TypeAlias = Callable[[bytearray, list[int], bytearray], bytes]
_Kind: TypeAlias = Literal["integer", "number", "symbol", "sum", "product", "power"]
_Wanted: TypeAlias = tuple[str, _Measure | None, list[float] | str | None]
_Shown: TypeAlias = tuple[float | None, float | None, str | None]

__all__ = [
    "TOLERANCE",
    "VERSION",
    "Compiled",
    "Process",
    "Reduction",
    "amplitude",
    "backends",
    "bare_weights",
    "cluster",
    "cluster_for",
    "compile",
    "differential",
    "generate",
    "integrate_at",
    "integrate_series",
    "merge",
    "nodes",
    "predict",
    "random_points",
    "read_text",
    "reduce",
    "shut_down",
    "write_run",
]

VERSION: str
TOLERANCE: float

@final
class Reduction:
    def write(self, format: str, digits: int | None) -> str: ...
    def masters(self) -> list[str]: ...
    def coefficients(self) -> list[tuple[str, str]] | None: ...
    def moved(self) -> float | None: ...

@final
class Compiled:
    @property
    def point(self) -> str | None: ...
    def rows(self) -> list[str]: ...
    def masters(self) -> list[str]: ...
    def evaluate(self, momenta: bytes, threads: int | None) -> tuple[bytearray, bytearray]: ...
    def source(self, format: str, name: str | None) -> str: ...

@final
class Process:
    def __new__(cls, input: _Input) -> Process: ...
    def name(self) -> str: ...
    def jets(self) -> int: ...
    def text(self) -> str: ...

def backends() -> list[tuple[str, Path | None]]: ...
def read_text(path: str) -> str: ...
def nodes(text: str) -> tuple[list[tuple[_Kind, Any]], int]: ...
def reduce(
    source: Text, points: Sequence[_Input], choices: Choices, request: _reducing.Request
) -> list[Reduction]: ...
def amplitude(
    process: str, momenta: bytes, rows: int, choices: Choices, request: _amplitude.Request
) -> tuple[bytearray, bytearray, bytearray]: ...
def compile(source: Text, point: _Input, choices: Choices) -> Compiled: ...
def integrate_series(
    source: Text, point: _Input, choices: Choices, request: _integrals.Request
) -> str: ...
def integrate_at(source: Text, eps: str, choices: Choices) -> tuple[float, float, bool]: ...
def cluster(
    events: _Input, choices: Choices, request: _events.Request
) -> list[tuple[str, str]]: ...
def cluster_for(
    process: Process | str, events: _Events, chosen: Chosen, request: _jets.Drawing
) -> list[tuple[str, str]]: ...
def random_points(legs: _events.Legs, count: int, seed: int) -> list[str]: ...
def differential(
    process: Process | str, events: _Events, chosen: Chosen, request: _weights.Request
) -> tuple[list[str | None], bool]: ...
def predict(
    process: Process | str, wanted: Sequence[_Wanted], chosen: Chosen, request: _predicting.Request
) -> tuple[str, BaseException | None]: ...
def generate(
    process: Process | str, chosen: Chosen, request: _generating.Request
) -> tuple[bytearray, list[int], int, list[str], list[float], list[int]]: ...
def bare_weights(
    process: Process | str,
    wanted: Sequence[_Wanted],
    chosen: Chosen,
    length: tuple[int, int],
    fill: Callable[[bytearray, int], None],
) -> None: ...
def shut_down() -> None: ...
def merge(runs: Sequence[Text], shown: _Shown) -> str: ...
def write_run(json: str, format: str, shown: _Shown) -> str: ...
