"""`amplitude`, against MadGraph's values and the command."""

import json

import numpy as np
import pytest
import triskelia
from support import EXAMPLES, ROOT, printed_json

REFERENCE = json.loads((ROOT / "fixtures" / "amplitudes.json").read_text())
W_JET = "u d~ > e+ ve g"


def test_a_batch_has_the_reference_values() -> None:
    (entry,) = (entry for entry in REFERENCE["amplitudes"] if entry["process"] == W_JET)
    points = entry["points"] * 10
    momenta = np.array([point["momenta"] for point in points])
    found = triskelia.amplitude(W_JET, momenta, order="nlo", alpha_s=0.118, mu_r=91.188)
    assert found.one_loop is not None and (found.digits >= 9).all()
    np.testing.assert_allclose(found.born, [point["born"] for point in points], rtol=1e-10)
    np.testing.assert_allclose(found.one_loop, [point["one_loop"] for point in points], rtol=1e-8)


def test_one_point_is_as_the_command_gives_it() -> None:
    path = EXAMPLES / "w-jet.txt"
    found = triskelia.amplitude(W_JET, np.loadtxt(path), alpha_s=0.2, set={"mw": 80})
    expected = printed_json("amplitude", W_JET, "--point", path, "--alpha-s=0.2", "--set=mw=80")
    assert [float(found.born), int(found.digits)] == [expected["born"], expected["digits"]]
    assert found.one_loop is None and found.born.ndim == 0


def test_what_is_no_point_is_refused() -> None:
    momenta = np.tile(np.loadtxt(EXAMPLES / "w-jet.txt"), (600, 1, 1))
    with pytest.raises(triskelia.InputError, match="needs 5 momenta, not 4"):
        triskelia.amplitude(W_JET, momenta[:, :4])
    momenta[[299, 599], 4, 0] += 1
    with pytest.raises(triskelia.InputError, match=r"point 300: particle 5 \(g\) is not massless"):
        triskelia.amplitude(W_JET, momenta)


def test_a_provider_that_cannot_be_loaded_is_a_backend_error() -> None:
    momenta = np.loadtxt(EXAMPLES / "w-jet.txt")
    with pytest.raises(triskelia.BackendError, match="cannot be loaded"):
        triskelia.amplitude(W_JET, momenta, order="nlo", loops=EXAMPLES / "w-jet.txt")
