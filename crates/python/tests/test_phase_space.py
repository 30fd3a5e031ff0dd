import json
import math
import pickle
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
import triskelia
from support import EXAMPLES, THREE_JETS, printed, printed_json

EIKONAL = "s[i,k]/(s[i,j] s[j,k])"
DECAY = [[5, 3, 4, 0], [4, 0, -4, 0], [3, -3, 0, 0], [-12, 0, 0, 0]]
EVENTS = EXAMPLES / "events.lhe"


def test_a_series_is_the_commands() -> None:
    result = triskelia.integrate(EIKONAL, THREE_JETS, series=True, sharpness=2, precision=1e-4)
    flags = ["--point", EXAMPLES / "three-jets.txt", "--sharpness", 2, "--precision", 1e-4]
    assert result == printed_json("integrate", "--series", "-e", EIKONAL, *flags)
    # The double pole is 1 in all, and a third jet takes half of each collinear region.
    assert abs(result.series.order(-2).value - 0.5) <= result.series.errors[0]
    assert "\\epsilon^{-2}" in result._repr_latex_()
    assert pickle.loads(pickle.dumps(result)).series.values.tolist() == [*result.series.values]


def test_a_result_serves_as_a_table() -> None:
    first = triskelia.integrate("1/s[i,j]", THREE_JETS, masters=True, partons=[], precision=1e-4)
    assert [row.master for row in first.masters] == ["1/s[i,j]"]
    again = triskelia.integrate("3/s[i,j]", THREE_JETS, table=first, partons="none", precision=1e-4)
    assert again["nodes"] == 0
    assert again.series.values == pytest.approx(3 * first.series.values)


def test_a_series_shows_the_digits_that_its_errors_leave() -> None:
    orders = [(-1, -1.23456789, 0.00012), (0, 2.5e9, 3e7)]
    series = triskelia.Series(dict(order=n, value=value, error=error) for n, value, error in orders)
    expected = r"- (1.23457 \pm 0.00012)\,\epsilon^{-1} + (2.500 \pm 0.030) \times 10^{9}"
    assert series.to_latex() == expected


def test_an_integral_at_one_eps_is_the_commands() -> None:
    expected = printed_json("integrate", "--eps", "-1/4", "-e", EIKONAL)
    assert triskelia.integrate(EIKONAL, eps=Fraction(-1, 4)) == expected
    assert triskelia.integrate(EIKONAL, eps=-0.25).value == expected["value"]


@pytest.mark.parametrize(
    "keywords",
    [
        {"series": True},
        {"precision": 1e-3},
        {"point": THREE_JETS, "eps": 0},
        {"point": THREE_JETS, "sectors": "sharp", "sharpness": 2},
        {"point": THREE_JETS, "precision": math.nan},
        {"point": THREE_JETS, "partons": ["x"]},
    ],
)
def test_keywords_that_do_not_fit_are_refused(keywords: dict[str, Any]) -> None:
    with pytest.raises(triskelia.InputError):
        triskelia.integrate("1", **keywords)


def test_a_file_is_clustered_as_by_the_command() -> None:
    results = triskelia.cluster(EVENTS, all=True, ijk="q,g,g", legs=["q~"])
    flags = ["--all", "--ijk", "q,g,g", "--legs", "q~", "--format", "json"]
    found = [json.loads(json.dumps(result, default=list)) for result in results]
    assert found == [json.loads(line) for line in printed("cluster", EVENTS, *flags).splitlines()]


def test_an_array_is_clustered_to_a_point() -> None:
    result = triskelia.cluster(DECAY, codes=[21, 2, -2, 22], ijk=["q~", "g", "q"])
    assert result.ijk == ["3", "1", "2"]
    assert result.momenta["a"] + result.momenta["b"] == pytest.approx([12, 0, 0, 0])
    reduced = triskelia.reduce("s[a,b]/s[i,j]", pickle.loads(pickle.dumps(result)))
    assert float(reduced.coefficients[0]) == pytest.approx(144)
    compiled = triskelia.compile("s[a,b]/s[i,j]", result)
    assert compiled(result.to_array()) == pytest.approx([144])


def test_events_that_fail_are_not_lost_in_silence() -> None:
    events = np.array([DECAY] * 3, np.float64)
    events[1, :, 0] *= 2
    with pytest.raises(triskelia.InputError, match="1 of 3"), pytest.warns(match="event 2"):
        triskelia.cluster(events, all=True)
    with pytest.warns(triskelia.TriskeliaWarning):
        assert [one.event for one in triskelia.cluster(events, all=True, keep_going=True)] == [1, 3]


def test_random_momenta_are_outgoing_and_on_shell() -> None:
    momenta = triskelia.random_momenta(3, 20, mass={1: 125}, seed=4)
    assert momenta.shape == (20, 5, 4) and np.abs(momenta.sum(axis=1)).max() < 1e-12
    assert momenta**2 @ [1, -1, -1, -1] == pytest.approx(
        np.tile([0, 0, 125**2, 0, 0], (20, 1)), abs=1e-9
    )
