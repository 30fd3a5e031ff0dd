"""Data, normalised rates, a fit, and the runs of named processes."""

import pickle
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import triskelia
from support import EXAMPLES, ROOT, printed

DATA = f"{ROOT}/fixtures/data/made-up.yoda:d01-x01-y01"
NAMED = ROOT / "fixtures" / "frozen" / "prediction-format-1.json"


def test_data_give_the_bins_as_they_do_for_the_command() -> None:
    with pytest.warns(triskelia.TriskeliaWarning, match="left empty at 0.95 to 1"):
        run = triskelia.predict(
            "photon-3", {"1 - thrust": f"@{DATA}"}, events=50_000, normalise="total"
        )
    flags = ["--observable", f"1 - thrust=@{DATA}", "--events", 50_000, "--normalise", "total"]
    copy = pickle.loads(pickle.dumps(run))
    assert copy.to_text("yoda") == printed("predict", "photon-3", *flags, "--format", "yoda")
    rates = run.distributions()[0]
    np.testing.assert_allclose(rates.data, [0.01, np.nan, 0.0425, 0.085, 0.23])
    np.testing.assert_allclose(np.diag(rates.nlo_covariance), rates.nlo_error**2)


def test_the_example_finds_the_coupling_of_made_up_data() -> None:
    script = EXAMPLES / "fit_alpha_s.py"
    assert len(script.read_text().splitlines()) <= 40
    words = [sys.executable, str(script), str(EXAMPLES / "made-up-thrust.csv"), "0.75", "0.95"]
    lines = subprocess.run(words, capture_output=True, text=True, check=True).stdout.splitlines()
    (central, error), (low, _), (high, _) = (
        map(float, re.findall(r"0\.\d{4}", line)) for line in lines
    )
    assert abs(central - 0.13) < 4e-4 and 8e-4 < error < 1.2e-3
    assert low < central - 0.005 and high > central + 0.005


@pytest.mark.filterwarnings("ignore::triskelia.TriskeliaWarning")
def test_a_named_run_has_arrays_and_is_pickled_and_merged(tmp_path: Path) -> None:
    run = triskelia.merge(NAMED)
    assert isinstance(run, triskelia.Prediction) and run.total is not None
    assert (run.total.nlo, list(run.total.lo_band), run.unit) == (15, [8, 12], "pb")
    assert run.distributions[0].lo_band.tolist() == [[7, 9], [1, 3]]
    assert pickle.loads(pickle.dumps(run)) == run
    assert run._repr_svg_() == printed("merge", NAMED, "--format", "svg")
    np.testing.assert_allclose(run.normalised().distributions[0].lo, [0.8, 0.2])

    other = tmp_path / "other.json"
    other.write_text(run.to_text("json").replace('"seeds":[7]', '"seeds":[8]'))
    merged = triskelia.merge(run, other)
    assert merged.seeds == [7, 8] and str(merged) == printed("merge", NAMED, other)
    with pytest.raises(triskelia.InputError, match="cannot be moved"):
        run.at(0.1)
    with pytest.raises(triskelia.InputError, match="Prediction"):
        triskelia.Run(NAMED.read_text())
