"""Measures α_s from three-jet events by maximum likelihood, with weights at LO and at NLO.

Usage: python likelihood.py EXPERIMENTS EVENTS

Each pseudo-experiment has about so many events of its own, whose α_s is 0.118.
"""

import sys

import numpy as np
import triskelia

experiments, expected = int(sys.argv[1]), int(sys.argv[2])
process, truth = "photon-3", 0.118
setup = {"energy": 91.188, "jets": "durham(y=0.03)", "alpha_s": truth}
sizes = np.random.default_rng(0).poisson(expected, experiments)

events = triskelia.generate(process, sizes.sum(), **setup)
born_rate = triskelia.generate(process, 1, order="lo", **setup).rate
found = triskelia.weights(process, events.momenta, alpha_s=truth)
signs = np.sign(events.weight)
luminosity = expected * signs.mean() / events.rate


def fit(chosen: np.ndarray, is_nlo: bool) -> tuple[float, float]:
    """α_s and its error, at the maximum of Σ ± ln |weight| − luminosity × rate.

    With r = α_s/truth, a weight or a rate is r B + r² C, where C is its correction at r = 1.
    """
    ratios = is_nlo * (found.weight / found.born - 1)[chosen]
    correction, r = is_nlo * (events.rate - born_rate), 1.0
    for _ in range(8):  # Fisher's scoring
        scores = 1 / r + ratios / (1 + r * ratios)
        slope = signs[chosen] @ scores - luminosity * (born_rate + 2 * r * correction)
        r += slope / (scores @ scores)
    return truth * r, truth / np.sqrt(scores @ scores)


samples = np.split(np.arange(sizes.sum()), sizes.cumsum()[:-1])
for order in ("NLO", "LO"):
    values, errors = np.transpose([fit(chosen, order == "NLO") for chosen in samples])
    pulls = (values - truth) / errors
    print(
        f"{order}: alpha_s = {values.mean():.4f}, each +- {errors.mean():.4f};",
        f"the pulls have mean {pulls.mean():.2f} and width {pulls.std(ddof=1):.2f}",
    )
