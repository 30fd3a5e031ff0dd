"""The command, which the package must agree with, and the files of the checkout."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[3]
EXAMPLES = ROOT / "docs" / "examples"
# The directory that holds the command and its plugins.
ARTIFACTS = Path(os.environ.get("TRISKELIA_ARTIFACTS", ROOT / "target" / "debug"))

FIVE_DENOMINATORS = "1/(s[i,4] s[j,1] s[i,4,5] s[j,1,2] s[j,1,2,3])"
# It reduces with two legs, so at the point of three-jets.txt.
SMALL = "nc s[i,k]^2/(s[j,1] s[i,1] s[k,1] s[i,j] s[j,k])"
THREE_JETS = [[4, 0, 0, 4], [3, 3, 0, 0], [5, -3, 0, -4], [-12, 0, 0, 0]]

Array = NDArray[np.float64]


def command(*arguments: object) -> subprocess.CompletedProcess[str]:
    words = [str(word) for word in (ARTIFACTS / "triskelia", *arguments)]
    return subprocess.run(words, capture_output=True, text=True, check=False)


def printed(*arguments: object) -> str:
    ended = command(*arguments)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout


def printed_json(*arguments: object) -> Any:
    return json.loads(printed(*arguments, "--format", "json"))


def c_parameter(momenta: Array) -> Array:
    """C = 3 − (3/2) Σ (p·q)² / (E E′), over all ordered pairs, at unit mass."""
    products = np.einsum("npm,nqm->npq", momenta * [1, -1, -1, -1], momenta)
    energies = momenta[:, :, None, 0] * momenta[:, None, :, 0]
    return np.asarray(3 - 1.5 * (products**2 / energies).sum(axis=(1, 2)))
