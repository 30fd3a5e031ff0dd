import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest
import triskelia
from support import ARTIFACTS, EXAMPLES, SMALL, THREE_JETS, printed

MOMENTA = triskelia.random_momenta(2, 40, mass={2: 91.0}, incoming=[2])


@pytest.fixture(scope="module")
def compiled() -> triskelia.Compiled:
    return triskelia.compile(SMALL, point=EXAMPLES / "three-jets.txt")


def test_coefficients_are_those_of_the_exact_reduction(compiled: triskelia.Compiled) -> None:
    coefficients, digits = compiled.evaluate(MOMENTA)
    assert coefficients.shape == (40, len(compiled.masters)) and len(compiled.masters) > 1
    assert compiled.rows == ["a", "b", "1", "2"] and digits.min() >= 5
    for index in [0, 17, 39]:
        exact = triskelia.reduce(SMALL, MOMENTA[index])
        assert exact.masters == compiled.masters
        expected = np.array(exact.coefficients, np.float64)
        assert coefficients[index] == pytest.approx(expected, rel=1e-6)


def test_any_layout_of_an_array_serves(compiled: triskelia.Compiled) -> None:
    expected = compiled(MOMENTA)
    assert expected.flags.writeable
    assert np.array_equal(compiled(np.asfortranarray(MOMENTA).astype(">f8")), expected)
    assert np.array_equal(compiled(MOMENTA[::-2], threads=1), expected[::-2])
    assert np.array_equal(compiled(MOMENTA.reshape(5, 8, 4, 4)), expected.reshape(5, 8, -1))
    assert np.array_equal(compiled(MOMENTA[3].tolist()), expected[3])
    assert compiled(MOMENTA[:0]).shape == (0, len(compiled.masters))


def test_bad_momenta_are_reported(compiled: triskelia.Compiled) -> None:
    with pytest.raises(triskelia.InputError, match="rows a b 1 2"):
        compiled(MOMENTA[:, :2])
    with pytest.raises(triskelia.InputError, match="real"):
        compiled(MOMENTA + 1j)
    spoilt = MOMENTA.copy()
    spoilt[5, 3] *= -1
    with pytest.warns(triskelia.TriskeliaWarning, match="1 of 40 points give NaN.*index 5"):
        found = compiled(spoilt)
    assert np.flatnonzero(np.isnan(found).any(axis=1)).tolist() == [5]


def test_the_source_is_the_commands(compiled: triskelia.Compiled) -> None:
    arguments = ["compile", "-e", SMALL, "--point", EXAMPLES / "three-jets.txt"]
    assert compiled.to_source() == printed(*arguments)
    fortran = printed(*arguments, "--format", "fortran", "--name", "mine")
    assert compiled.to_source("fortran", "mine") == fortran
    with pytest.raises(triskelia.InputError, match="name"):
        compiled.to_source(name="a b")


def test_a_pickle_needs_none_of_the_files(tmp_path: Path) -> None:
    names = ["double-box.ron", "four-legs.txt"]
    class_, point = (Path(shutil.copy(EXAMPLES / name, tmp_path)) for name in names)
    (integrand := tmp_path / "integrand.txt").write_text("x4^2/(D1 D2 D3 D4 D5 D6 D7)")
    original = triskelia.compile(integrand, point, class_=class_)
    pickled = pickle.dumps(original)
    shutil.rmtree(tmp_path)
    momenta = triskelia.random_momenta(4, 3, legs_only=True)
    assert np.array_equal(pickle.loads(pickled)(momenta), original(momenta))


def test_a_pickle_needs_no_plugin(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("TRISKELIA_PLUGIN_PATH", str(ARTIFACTS))
    original = triskelia.compile(SMALL, THREE_JETS, backend="buchberger", set={"nc": 3})
    pickled = pickle.dumps(original)
    monkeypatch.delenv("TRISKELIA_PLUGIN_PATH")
    assert pickle.loads(pickled)(MOMENTA[:3]) == pytest.approx(original(MOMENTA[:3]), rel=1e-9)


def test_a_pickle_with_other_masters_is_refused(compiled: triskelia.Compiled) -> None:
    altered = pickle.dumps(compiled).replace(b"nc s[i,k]^2", b"nf s[i,k]^2")
    with pytest.raises(triskelia.CheckError, match="other masters"):
        pickle.loads(altered)(MOMENTA)
