import pickle
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pytest
import triskelia
from support import EXAMPLES, THREE_JETS, Array, c_parameter, printed, printed_json

EDGES = [0.2, 0.4, 0.6]


def test_a_differential_is_the_commands() -> None:
    result = triskelia.differential("photon-3", THREE_JETS, precision=1e-3, set={"nf": 4})
    flags = ["--point", EXAMPLES / "three-jets.txt", "--precision", 1e-3, "--set", "nf=4"]
    assert result == printed_json("differential", "photon-3", *flags)
    assert abs(result.sum.order(-1).value) < 1e-2 * abs(result.real.order(-1).value)
    assert "V + J[R] &=" in result._repr_latex_()


def test_the_masters_give_the_same_weight() -> None:
    jets = [[1, 0, 0, 1], [1, 0, 0, -1], [-2, 0, 0, 0]]
    direct = triskelia.differential("photon-2", jets, precision=1e-4).sum.order(0)
    reduced = triskelia.differential("photon-2", jets, precision=1e-4, masters=True).sum.order(0)
    assert reduced != direct and abs(reduced.value - direct.value) <= reduced.error + direct.error


def test_poles_that_do_not_cancel_fail_a_check() -> None:
    wrong = (EXAMPLES / "yukawa.ron").read_text().replace("- 3/eps", "- 4/eps")
    with pytest.raises(triskelia.CheckError, match="cancel"):
        triskelia.differential(
            triskelia.Process.from_text(wrong), [[1, 0, 0, 1], [1, 0, 0, -1], [-2, 0, 0, 0]]
        )


def test_a_run_is_the_commands(tmp_path: Path) -> None:
    keywords: dict[str, Any] = {"mean": "thrust", "events": 2e4, "seed": 3}
    run = triskelia.predict("photon-3", observable={"thrust": np.array([0.1, 0.2])}, **keywords)
    flags = ["--observable", "thrust=0.1,0.2", "--mean", "thrust", "--events", "2e4", "--seed", 3]
    printed("predict", "photon-3", *flags, "--format", "json", "--output", tmp_path / "run")
    assert run.to_text("json") == (tmp_path / "run").read_text()
    assert run == triskelia.merge(tmp_path / "run") == pickle.loads(pickle.dumps(run))
    # A for the mean of 1 − T is 2.1034, from EERAD3.
    assert abs(run.histograms[1].lo[0] - 2.1034) < 5 * run.histograms[1].lo_error[0] + 1e-3
    rates = printed_json("merge", tmp_path / "run", "--alpha-s", 0.12)["distributions"]
    assert run.distributions(0.12)[0].nlo_band.tolist() == rates[0]["nlo_band"]
    assert ElementTree.fromstring(run._repr_svg_()).tag.endswith("svg")


def test_a_python_function_fills_the_same_bins_as_the_built_in_one() -> None:
    run = triskelia.predict(
        "photon-3",
        ["c-parameter=0.2,0.4,0.6", triskelia.Observable(c_parameter, EDGES)],
        events=2e4,
    )
    built_in, own = run.histograms
    assert own.observable == "c_parameter" and own.lo.min() > 0
    assert own.lo == pytest.approx(built_in.lo) and own.nlo == pytest.approx(built_in.nlo)


def test_the_exception_of_an_observable_comes_back_as_it_is() -> None:
    def broken(momenta: Array) -> Array:
        raise ZeroDivisionError("mine")

    with pytest.raises(ZeroDivisionError, match="mine"):
        triskelia.predict("photon-3", {broken: EDGES})


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda momenta: 0.3, "one real number for each"),
        (lambda momenta: c_parameter(momenta) + 0j, "complex"),
        (lambda momenta: c_parameter(momenta) * np.nan, "not a number"),
        (lambda momenta: (momenta[:, :, 0] ** 2).sum(axis=1), "the observable bad"),
    ],
)
def test_bad_observables_are_refused(function: Any, message: str) -> None:
    with pytest.raises(triskelia.InputError, match=message):
        triskelia.predict("photon-3", triskelia.Observable(function, EDGES, "bad"), events=1000)


def test_a_pickled_process_gives_runs_that_merge_with_the_originals() -> None:
    process = triskelia.Process("photon-2")
    copy = pickle.loads(pickle.dumps(process))
    assert (copy.name, copy.jets) == ("photon-2", 2)
    runs = [
        triskelia.predict(one, "thrust=0.1,0.2", events=4000, seed=seed)
        for seed, one in enumerate([process, copy])
    ]
    assert triskelia.merge(*runs).seeds == [0, 1]
    with pytest.raises(triskelia.InputError, match="seed"):
        triskelia.merge(runs[0], runs[0])
    with pytest.raises(triskelia.InputError):
        triskelia.merge([])


def test_a_doubtful_bin_gives_a_warning() -> None:
    with pytest.warns(triskelia.TriskeliaWarning, match="from 0.7 to 0.8 is doubtful"):
        run = triskelia.predict("photon-2", "thrust=0.1,0.7,0.8", events=4000)
    histogram = run.histograms[0]
    assert (histogram.doubtful, histogram.doubts) == ([1], ["unreached"])
    assert run.version == triskelia.__version__


def test_the_order_the_precision_and_a_checkpoint_are_the_commands(tmp_path: Path) -> None:
    keywords: dict[str, Any] = {"order": "lo", "precision": 1e-3, "checkpoint": tmp_path / "saved"}
    run = triskelia.predict("photon-3", "c-parameter=0.2,0.4", **keywords)
    flags = ["--observable", "c-parameter=0.2,0.4", "--order", "lo", "--precision", 1e-3]
    assert run.to_text("json") == printed("predict", "photon-3", *flags, "--format", "json")
    assert run.histograms[0].nlo.size == 0 and (tmp_path / "saved").exists()

    keywords["checkpoint"] = tmp_path / "own"
    triskelia.predict("photon-3", triskelia.Observable(c_parameter, EDGES, "C"), **keywords)
    changed = triskelia.Observable(lambda momenta: 0.9 * c_parameter(momenta), EDGES, "C")
    with pytest.raises(triskelia.InputError, match="another run"):
        triskelia.predict("photon-3", changed, **keywords)
