"""Fits α_s(Q) to a measured distribution of the thrust T, without hadronisation.

Usage: python fit_alpha_s.py FILE:PATH LOWEST_T HIGHEST_T
"""

import sys

import numpy as np
import triskelia

source, lowest, highest = sys.argv[1], float(sys.argv[2]), float(sys.argv[3])
run = triskelia.predict("photon-3", f"1 - thrust=@{source}", events=2e6)
edges = run.histograms[0].edges


def chi_squared(alpha_s: float, scale: float) -> float:
    """The data's errors are taken as independent, and the Monte Carlo's covariance is added."""
    rates = run.distributions(alpha_s, scale, normalise="total")[0]
    used = (edges[:-1] >= lowest) & (edges[1:] <= highest) & np.isfinite(rates.data)
    covariance = rates.nlo_covariance + np.diag(rates.data_error.mean(axis=1) ** 2)
    residuals = (rates.nlo - rates.data)[used]
    return float(residuals @ np.linalg.solve(covariance[np.ix_(used, used)], residuals))


for scale in (1, 0.5, 2):
    alpha_s, step = 0.12, 1e-4
    for _ in range(6):  # Newton's method
        below, here, above = (chi_squared(alpha_s + shift, scale) for shift in (-step, 0, step))
        curvature = (above - 2 * here + below) / step**2
        alpha_s -= (above - below) / (2 * step) / curvature
    error = (2 / curvature) ** 0.5
    print(f"mu = {scale} Q: alpha_s = {alpha_s:.4f} +- {error:.4f}, chi^2 = {here:.1f}")
