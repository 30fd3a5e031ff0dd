"""A process whose terms are text."""

from __future__ import annotations

import os
from typing import Any

from . import _native
from ._inputs import Text
from ._options import FileName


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


def opened(process: Process | FileName) -> _native.Process | str:
    """The argument `process`."""
    return process._process if isinstance(process, Process) else os.fspath(process)


def is_name(process: Process | FileName) -> bool:
    """Whether it is named by its particles."""
    return isinstance(process, str) and ">" in process and not os.path.exists(process)
