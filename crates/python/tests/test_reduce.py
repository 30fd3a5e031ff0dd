import os
import pickle
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import sympy
import triskelia
from support import (
    ARTIFACTS,
    EXAMPLES,
    FIVE_DENOMINATORS,
    SMALL,
    THREE_JETS,
    command,
    printed,
    printed_json,
)


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ([], {}),
        (["--minimal", "--names", "paper"], {"minimal": True, "names": "paper"}),
        (["--set", "nc=0.1", "--lambda", "1/3"], {"set": {"nc": 0.1}, "lambda_": Fraction(1, 3)}),
        (["--digits", "8", "--method", "ideal"], {"digits": 8, "method": "ideal"}),
    ],
)
def test_results_are_the_commands(flags: list[str], keywords: dict[str, Any]) -> None:
    point = EXAMPLES / "three-jets.txt"
    result = triskelia.reduce(SMALL, point=point, **keywords)
    arguments = ["reduce", "-e", SMALL, "--point", point, *flags]
    assert {**result.header, "terms": result.terms} == printed_json(*arguments)
    assert result.to_text("form") == printed(*arguments, "--format", "form")


def test_exact_coefficients_are_fractions() -> None:
    # s[a,b] = 24 and s[a,1] = 72.
    result = triskelia.reduce("s[a,b]/(s[a,1] s[j,1])", THREE_JETS)
    assert (result.masters, result.coefficients) == (["1/s[j,1]"], [Fraction(1, 3)])
    assert result.terms[0].denominators == ["s[j,1]"]
    huge = triskelia.reduce("-7^6000/(3 s[j,1])", THREE_JETS)
    assert huge.coefficients == [Fraction(-(7**6000), 3)]


def test_each_way_of_giving_a_point_agrees() -> None:
    expected = triskelia.reduce(SMALL, EXAMPLES / "three-jets.txt").coefficients
    physical = {"a": THREE_JETS[0], "b": THREE_JETS[1], 1: THREE_JETS[2], 2: [12, 0, 0, 0]}
    points: list[Any] = [THREE_JETS, np.array(THREE_JETS), triskelia.Point(physical, incoming=[2])]
    for point in points:
        assert triskelia.reduce(SMALL, point).coefficients == expected
    for kind, error in [(np.float64, 1e-12), (np.float32, 1e-4)]:
        rounded = triskelia.reduce("s[a,b] s[a,1]/s[j,1]", (np.array(THREE_JETS) / 7).astype(kind))
        assert float(rounded.coefficients[0]) == pytest.approx(24 * 72 / 7**4, rel=error)
        assert rounded.moved is not None and rounded.moved < error


def test_short_floats_do_not_lose_a_small_mass() -> None:
    point = [[0.5, 0.5, 0, 0], [0.5, -0.5, 0, 0], [4.1, 0, 0, 4.0], [-5.1, 0, 0, -4.0]]
    assert float(triskelia.reduce("s[1]", point).coefficients[0]) == pytest.approx(0.81)


def test_an_array_for_one_loop_has_only_legs() -> None:
    legs = [[-5, 0, 0, -5], [-5, 0, 0, 5], [5, 4, 0, 3], [5, -4, 0, -3]]
    assert triskelia.reduce("s[1,2]/s[l]", legs, class_="one-loop").coefficients == [100]


def test_sympy_goes_in_and_out() -> None:
    s, nc, root = sympy.Symbol("s[j,1]"), sympy.Symbol("nc"), sympy.sqrt(2)
    integrand = (sympy.Symbol("s[a,b]") * nc**2 * sympy.I + root * sympy.pi / 3) / s**2
    found = triskelia.reduce(integrand, THREE_JETS).to_sympy()
    assert sympy.expand(found - (24 * nc**2 * sympy.I + root * sympy.pi / 3) / s**2) == 0
    result = triskelia.reduce(SMALL, THREE_JETS)
    pairs = zip(result.coefficients, result.masters, strict=True)
    total = sum(coefficient * triskelia.to_sympy(master) for coefficient, master in pairs)
    assert sympy.expand(total - result.to_sympy()) == 0


def test_formulas_are_the_commands() -> None:
    integrand = "1/(s[j,1] (s[j,1] - m^2) s[a,1])"
    result = triskelia.reduce(integrand, THREE_JETS, analytic=True)
    flags = ["--point", EXAMPLES / "three-jets.txt", "--analytic"]
    assert result.terms == printed_json("reduce", "-e", integrand, *flags)["terms"]
    assert len(result.masters) == 2 and result._repr_latex_() is not None
    assert sympy.cancel(result.to_sympy() - triskelia.to_sympy(integrand)) == 0
    at_point = triskelia.reduce(integrand, THREE_JETS, symbolic=["m"]).to_sympy()
    assert sympy.cancel(at_point - result.to_sympy().subs(sympy.Symbol("s[a,1]"), 72)) == 0
    with pytest.raises(triskelia.InputError, match="formulas"):
        _ = result.coefficients


def test_a_string_may_name_a_file(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    for name in ["square.txt", "square"]:
        Path(name).write_text("1/s[j,1]")
    assert triskelia.reduce("square.txt").masters == triskelia.reduce(Path("square")).masters
    with pytest.warns(triskelia.TriskeliaWarning, match="is read as an expression"):
        assert triskelia.reduce("square").masters == ["square"]


def test_many_points_and_expressions(tmp_path: Path) -> None:
    file = tmp_path / "points.txt"
    printed("point", "--legs", 2, "--field", "decimal", "--count", 5, "--output", file)
    expected = printed_json("reduce", "-e", SMALL, "--point", file, "--digits", 6)["results"]
    ways: list[Any] = [file, triskelia.random_momenta(2, 5)]
    for points in ways:
        results = triskelia.reduce_all(SMALL, points, digits=6)
        assert [result.terms for result in results] == [result["terms"] for result in expected]
    with pytest.raises(triskelia.InputError, match="the file has several"):
        triskelia.reduce(SMALL, file)
    both = "{1/s[j,1], 1/s[j,2]}"
    assert [one.masters for one in triskelia.reduce_all(both)] == [["1/s[j,1]"], ["1/s[j,2]"]]
    with pytest.raises(triskelia.InputError, match="use reduce_all"):
        triskelia.reduce(both)


def test_a_bad_point_among_many_is_named() -> None:
    momenta = triskelia.random_momenta(2, 4)
    momenta[2, 0, 0] *= 2
    with pytest.raises(triskelia.InputError, match=r"^point 3: "):
        triskelia.reduce_all("1/s[j,1]", momenta)
    with pytest.warns(triskelia.TriskeliaWarning, match="left out: point 3"):
        results = triskelia.reduce_all("1/s[j,1]", momenta, keep_going=True)
    assert [result.header["point"] for result in results] == ["point 1", "point 2", "point 4"]


def test_errors_have_the_commands_messages(tmp_path: Path) -> None:
    file = tmp_path / "bad.txt"
    file.write_text("1/(s[j,1] + )")
    with pytest.raises(triskelia.InputError) as caught:
        triskelia.reduce(file)
    assert command("reduce", file).stderr == f"error: {caught.value}\n"
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), ValueError)
    with pytest.warns(triskelia.TriskeliaWarning, match="no symbol `mw`") as warned:
        triskelia.reduce("1/s[j,1]", set={"mw": 80})
    assert warned[0].filename == __file__


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"point": np.zeros((4, 3))}, "not of shape"),
        ({"point": np.zeros(4)}, r"shape \(rows, 4\)"),
        ({"point": np.full((4, 4), np.nan)}, "component nan"),
        ({"point": np.array(THREE_JETS) * 1j}, "not a real number"),
        ({"point": {"a\nprime 7": [1, 0, 0, 1]}}, "not the name of a row"),
        ({"digits": 0}, "digits"),
        ({"threads": -1}, "threads"),
        ({"tolerance": 1}, "tolerance"),
        ({"timeout": -1}, "timeout"),
        ({"method": "fast"}, "none of linear, ideal"),
        ({"set": {"nc": float("inf")}}, "not a finite number"),
    ],
)
def test_bad_arguments_are_refused(keywords: dict[str, Any], message: str) -> None:
    with pytest.raises(triskelia.InputError, match=message):
        triskelia.reduce(SMALL, **keywords)


def test_a_misspelt_keyword_is_refused() -> None:
    with pytest.raises(TypeError, match="minimall"):
        triskelia.reduce(SMALL, minimall=True)  # type: ignore[call-arg]


def test_plugins_load_by_name_and_by_path(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.delenv("TRISKELIA_PLUGIN_PATH", raising=False)
    with pytest.raises(triskelia.BackendError, match="not found among native"):
        triskelia.reduce(FIVE_DENOMINATORS, backend="buchberger")
    monkeypatch.setenv("TRISKELIA_PLUGIN_PATH", os.fspath(ARTIFACTS))
    path, expected = triskelia.backends()["buchberger"], triskelia.reduce(FIVE_DENOMINATORS).terms
    assert path is not None
    assert triskelia.reduce(FIVE_DENOMINATORS, backend="buchberger").terms == expected
    monkeypatch.delenv("TRISKELIA_PLUGIN_PATH")
    assert triskelia.reduce(FIVE_DENOMINATORS, backend=path).terms == expected


def test_a_result_shows_as_latex_and_can_be_pickled() -> None:
    result = triskelia.reduce("s[a,b]/(s[a,1] s[j,1])", THREE_JETS)
    shown = result._repr_latex_()
    assert shown is not None and shown.startswith("$$\\begin{aligned}")
    assert "\\frac{0.333333}{s_{j1}}" in shown
    copy = pickle.loads(pickle.dumps(result))
    assert (str(copy), copy.coefficients) == (str(result), result.coefficients)
    assert copy._repr_latex_() == shown
