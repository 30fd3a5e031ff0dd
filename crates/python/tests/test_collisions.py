"""Named processes: predictions, weights, events and bare weights."""

import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pyhepmc
import pylhe
import pytest
import triskelia
from numpy.typing import NDArray
from support import EXAMPLES, Array, c_parameter, printed, printed_json

pytestmark = pytest.mark.filterwarnings("ignore:.*doubtful")

WINDOW = "66 < mass(e+,e-) < 116"
LHC: dict[str, Any] = {"energy": 13000, "pdf": EXAMPLES / "pdfs/ToyNotAFit", "require": WINDOW}
Z_JET: dict[str, Any] = {**LHC, "jets": "anti-kt(r=0.4, pt=30)"}
LEP: dict[str, Any] = {"energy": 91.188, "jets": "durham(y=0.03)"}


def flags(keywords: dict[str, Any]) -> list[str]:
    return [f"--{key.replace('_', '-')}={value}" for key, value in keywords.items()]


def test_a_prediction_is_the_commands() -> None:
    keywords = {**LHC, "mu_r": "mass(e+,e-)/2", "events": 10_000, "seed": 3, "normalise": "total"}
    run = triskelia.predict("p p > e+ e-", "y(e+)=-1,0,1", pdf_errors=True, **keywords)
    line = ["p p > e+ e-", "--observable=y(e+)=-1,0,1", "--pdf-errors", *flags(keywords)]
    assert run.to_text("json") == printed("predict", *line, "--format=json")
    assert pickle.loads(pickle.dumps(run)) == run


def test_functions_get_momenta_flavours_and_jets() -> None:
    def jet_pt(momenta: Array, jets: Array) -> Array:
        return np.hypot(jets[:, 0, 1], jets[:, 0, 2])

    def electron_pt(momenta: Array, flavours: NDArray[np.int64]) -> Array:
        electron = momenta[:, list(flavours).index(11)]
        return np.hypot(electron[:, 1], electron[:, 2])

    edges = [30, 50, 100]
    wanted = {jet_pt: edges, "pt(j1)": edges, electron_pt: edges, "pt(e-)": edges}
    found = triskelia.predict("p p > e+ e- j", wanted, events=5000, **Z_JET).distributions
    for ours, built_in in (found[:2], found[2:]):
        np.testing.assert_allclose(ours.nlo, built_in.nlo, rtol=1e-9)
    with pytest.raises(triskelia.InputError, match="give their algorithm"):
        triskelia.predict("p p > e+ e-", {jet_pt: edges}, **LHC)


def test_four_jets_are_a_decay_of_unit_mass() -> None:
    wanted = {c_parameter: [0.8, 0.9], "c-parameter": [0.8, 0.9]}
    ours, built_in = triskelia.predict("photon-4", wanted, order="lo", events=5000).histograms
    assert ours.lo[0] > 0 and ours.lo == pytest.approx(built_in.lo)


def test_events_are_distributed_as_their_weights() -> None:
    # Events at leading order, reweighted, give the rate of those at the next.
    events = triskelia.generate("p p > e+ e-", 500, order="lo", **LHC)
    found = triskelia.weights("p p > e+ e-", events.momenta, nodes=64, **LHC)
    sample = events.weight * found.weight / found.born
    rate = triskelia.generate("p p > e+ e-", 1, **LHC)
    error = np.hypot(sample.std() / np.sqrt(len(sample)), rate.rate_error + events.rate_error)
    assert abs(sample.mean() - rate.rate) < 4 * error < 0.2 * abs(rate.rate - events.rate)
    assert list(events.flavours) == [-11, 11]
    np.testing.assert_allclose(events.incoming.sum(1), events.momenta.sum(1), atol=1e-8)


def test_weights_are_the_commands_and_outlive_a_bad_event(tmp_path: Path) -> None:
    path = tmp_path / "events.lhe"
    triskelia.generate("photon-3", 6, output=path, **LEP)
    assert path.read_text() == printed("generate", "photon-3", "--count=6", *flags(LEP))
    results = printed_json("differential", "photon-3", "--point", path, "--alpha-s=0.118")
    expected = [one["weight"] for one in results["results"]]
    assert [
        one.weight for one in triskelia.differential("photon-3", path, alpha_s=0.118)
    ] == expected

    momenta = triskelia.generate("photon-3", 6, **LEP).momenta
    alone = triskelia.differential("photon-3", momenta[0], alpha_s=0.118, precision=1e-4)
    assert alone.weight == pytest.approx(expected[0], rel=4e-3)
    momenta[2, 0, 0] *= 2
    with pytest.warns(triskelia.TriskeliaWarning, match="event 3"):
        found = triskelia.weights("photon-3", momenta, alpha_s=0.118)
    expected[2] = np.nan
    np.testing.assert_allclose(found.weight, expected, rtol=1e-8)
    assert list(found.passes) == [True, True, False, True, True, True]


def test_weights_with_the_same_nodes_are_smooth() -> None:
    momenta = triskelia.generate("p p > e+ e-", 5, order="lo", **LHC).momenta

    def ratios(mz: float) -> Array:
        found = triskelia.weights("p p > e+ e-", momenta, nodes=64, set={"mz": mz}, **LHC)
        assert (found.weight_error > 1e-5 * found.weight).all()
        return found.weight / found.born

    np.testing.assert_allclose(ratios(91.188), ratios(91.18801), rtol=1e-6)


def test_pylhe_reads_the_jets(tmp_path: Path) -> None:
    path, keywords = tmp_path / "events.lhe", {**Z_JET, "order": "lo"}
    made = triskelia.generate("p p > e+ e- j", 20, **keywords)
    assert len(triskelia.generate("p p > e+ e- j", 20, output=path, **keywords).weight) == 0
    file = pylhe.LHEFile.fromfile(path)
    assert (file.init.initInfo.beamA, file.init.initInfo.energyB) == (2212, 6500)
    assert file.init.procInfo[0].xSection == made.rate
    events = list(file.events)
    assert [one.id for one in events[0].particles] == [21, 21, -11, 11, 21]
    momenta = [[[p.e, p.px, p.py, p.pz] for p in event.particles[2:]] for event in events]
    assert np.array_equal(momenta, made.momenta)
    assert [event.eventinfo.weight for event in events] == list(made.weight)


def test_pyhepmc_reads_the_groups_of_partons(tmp_path: Path) -> None:
    path = tmp_path / "events.hepmc"
    made = triskelia.generate("p p > e+ e-", 50, partons=True, **LHC)
    triskelia.generate("p p > e+ e-", 50, partons=True, output=path, **LHC)
    with pyhepmc.open(path) as file:
        events = list(file)
    assert [event.event_number for event in events] == list(made.group + 1)
    assert made.groups == 50 < len(events)
    assert events[0].weight_names == ["Default", *made.variation_names]
    weights = np.column_stack([made.weight, made.variations])
    assert np.array_equal([list(event.weights) for event in events], weights)
    finals = [sum(one.status == 1 for one in event.particles) for event in events]
    assert finals == list((made.momenta[:, :, 0] > 0).sum(axis=1))


def test_bare_weights_add_up_to_the_prediction() -> None:
    wanted, sums = "thrust=0.05,0.15,0.3", np.zeros(2)

    def fill(rows: triskelia.BareWeights) -> None:
        weights = 0.118**rows.born_power * (rows.orders[:, 0] + 0.118 * rows.orders[:, 1])
        np.add.at(sums, rows.bin, weights)

    triskelia.bare_weights("e+ e- > j j j", fill, wanted, events=1e5, **LEP)
    expected = triskelia.predict("e+ e- > j j j", wanted, events=1e5, **LEP).distributions[0]
    np.testing.assert_allclose(sums, expected.nlo, rtol=0.02)

    def fail(rows: triskelia.BareWeights) -> None:
        assert {21, 2, -2} <= set(rows.flavours[:, 0]) and (rows.x < 1).all()
        raise LookupError

    with pytest.raises(LookupError):
        triskelia.bare_weights("p p > e+ e-", fail, events=1e3, **LHC)


def test_keywords_that_make_no_sense_are_refused() -> None:
    with pytest.raises(TypeError, match="enrgy"):
        triskelia.generate("h > j j", 1, enrgy=1)  # type: ignore[call-arg]
    with pytest.raises(triskelia.InputError, match="mu-r is not for photon-3"):
        triskelia.predict("photon-3", mean="thrust", mu_r=10)
    with pytest.raises(triskelia.InputError, match="need alpha_s"):
        triskelia.weights("photon-2", np.ones((1, 2, 4)))
    with pytest.raises(triskelia.InputError, match="no process file"):
        triskelia.generate(EXAMPLES / "yukawa.ron", 1)
    with pytest.raises(triskelia.InputError, match="give the calls its name"):
        triskelia.Process("photon-4")


def test_the_jets_of_a_process_are_the_commands(tmp_path: Path) -> None:
    path, name = tmp_path / "four.lhe", "e+ e- > j j j"
    triskelia.generate(name + " j", 5, order="lo", output=path, **LEP)
    jets = triskelia.cluster(path, process=name, all=True, seed=3, sharpness=1)
    line = ["cluster", path, f"--process={name}", "--sharpness=1", "--seed=3"]
    assert "".join(one.to_text() + "\n" for one in jets) == printed(*line, "--all")
    second = triskelia.cluster(path, process=name, event=2, seed=3, sharpness=1)
    np.testing.assert_allclose(second.to_array(), jets[1].to_array(), atol=1e-9)
    assert pickle.loads(pickle.dumps(jets[0])).to_text() == jets[0].to_text()

    partons = triskelia.generate(name + " j", 5, order="lo", **LEP).momenta
    of_array = triskelia.cluster(partons, process=name, all=True, seed=3, sharpness=1)
    momenta = np.array([one.to_array() for one in jets])
    np.testing.assert_allclose([one.to_array() for one in of_array], momenta, atol=1e-9)
    shares = triskelia.cluster(partons, process=name, event=4, shares=True)
    assert {one.event for one in shares} == {4}
    assert len(shares) == 12
    assert sum(one.share for one in shares) == pytest.approx(1)

    # The list brings its sectors, and a bare array needs to be told them.
    expected = triskelia.weights(name, momenta, nodes=64, sharpness=1).weight
    np.testing.assert_allclose(triskelia.weights(name, jets, nodes=64).weight, expected, rtol=1e-6)
    with pytest.raises(triskelia.InputError, match="sharpness 1"):
        triskelia.differential(name, jets[0], nodes=64, sharpness=4)


def test_a_bad_event_has_no_jets() -> None:
    good = [[3, 1, 2, 2], [3, 2, -2, 1], [3, -2, -1, 2], [7, -2, 3, -6]]
    events = [good, [[9, 1, 2, 2], *good[1:]], good]
    with pytest.raises(triskelia.InputError), pytest.warns(triskelia.TriskeliaWarning):
        triskelia.cluster(events, process="photon-3", all=True)
    with pytest.warns(triskelia.TriskeliaWarning, match="#2"):
        jets = triskelia.cluster(events, process="photon-3", all=True, keep_going=True)
    assert [one.event for one in jets] == [1, 3]
    wrong: list[dict[str, Any]] = [{"seed": 1}, {"process": "photon-3", "ijk": "1,2,3"}]
    for keywords in wrong:
        with pytest.raises(triskelia.InputError, match="process"):
            triskelia.cluster(good, **keywords)
