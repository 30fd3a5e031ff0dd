"""Fills a PineAPPL grid with the rapidity of the lepton pair in Drell–Yan production, at NLO.

Usage: python fill_grid.py PDF EVENTS OUTPUT

It needs version 1 of the package `pineappl`. The densities PDF only guide the sampling.
"""

import itertools
import sys

import numpy as np
import triskelia
from pineappl.boc import BinsWithFillLimits, Channel, Kinematics, Order, ScaleFuncForm, Scales
from pineappl.convolutions import Conv, ConvType
from pineappl.grid import Grid
from pineappl.interpolation import Interp, MappingMethod, ReweightingMethod
from pineappl.pids import PidBasis

pdf, events, output = sys.argv[1], float(sys.argv[2]), sys.argv[3]
edges, power = [0.0, 1.0, 2.0, 3.0], 0  # The Born term has no α_s.
pairs = list(itertools.product([-5, -4, -3, -2, -1, 21, 1, 2, 3, 4, 5], repeat=2))
orders = [(power, 0, 0), (power + 1, 0, 0), (power + 1, 1, 0), (power + 1, 0, 1)]
x = Interp(1e-6, 1.0, 50, 3, ReweightingMethod.ApplGridX, MappingMethod.ApplGridF2)
q2 = Interp(60.0**2, 120.0**2, 6, 3, ReweightingMethod.NoReweight, MappingMethod.ApplGridH0)
grid = Grid(
    PidBasis.Pdg,
    [Channel([(list(pair), 1.0)]) for pair in pairs],
    [Order(alpha_s, 2, log_r, log_f, 0) for alpha_s, log_r, log_f in orders],
    BinsWithFillLimits.from_fill_limits(edges),
    2 * [Conv(ConvType(polarized=False, time_like=False), 2212)],
    [q2, x, x],
    [Kinematics.Scale(0), Kinematics.X(0), Kinematics.X(1)],
    Scales(ScaleFuncForm.Scale(0), ScaleFuncForm.Scale(0), ScaleFuncForm.NoScale(0)),
)


def fill(rows: triskelia.BareWeights) -> None:
    """Both scales are the pair's mass, so the grid has one axis for them."""
    points = np.column_stack([rows.mu_f**2, rows.x])
    channels = (np.where(rows.flavours == 21, 0, rows.flavours) + 5) @ [11, 1]
    values = np.take(edges, rows.bin)
    for channel in np.unique(channels):
        own = np.flatnonzero(channels == channel)
        for order, weights in enumerate(rows.orders.T):
            at = own[weights[own] != 0]
            grid.fill_array(order, values[at], channel, points[at].tolist(), weights[at])


setup = {"energy": 13000, "pdf": pdf, "require": "66 < mass(e+,e-) < 116"}
triskelia.bare_weights("p p > e+ e-", fill, {"abs(y(e+,e-))": edges}, events=events, **setup)
grid.optimize()
grid.write_lz4(output)
