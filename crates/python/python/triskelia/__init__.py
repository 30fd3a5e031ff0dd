"""Decomposes real-emission integrands into master integrands, and predicts at NLO.

The functions follow the commands of the same names, with flags as keyword arguments:

>>> import triskelia
>>> triskelia.reduce("nc s[j,2]/(s[j,1] s[i,4])").terms
[{'numerator': 'nc*sr2', 'denominators': ['s[j,1]', 's[i,4]']}]
"""

from ._amplitude import Amplitude, amplitude
from ._compiling import Compiled, Evaluation, compile
from ._errors import BackendError, CheckError, InputError, TriskeliaError, TriskeliaWarning
from ._events import Clustered, cluster, random_momenta
from ._generating import BareWeights, Events, bare_weights, generate
from ._inputs import Point
from ._integrals import Integral, MasterSeries, Order, Series, SeriesResult, integrate
from ._jets import Jets
from ._merging import merge
from ._named import Prediction, Spectrum, Total
from ._native import VERSION
from ._observables import Observable
from ._options import backends
from ._predicting import Interrupted, predict
from ._process import Process
from ._reducing import Reduction, Term, reduce, reduce_all
from ._runs import Distribution, Histogram, Run
from ._symbolic import to_sympy
from ._weights import Differential, Weights, differential, weights

__version__ = VERSION

__all__ = [
    "Amplitude",
    "BackendError",
    "BareWeights",
    "CheckError",
    "Clustered",
    "Compiled",
    "Differential",
    "Distribution",
    "Evaluation",
    "Events",
    "Histogram",
    "InputError",
    "Integral",
    "Interrupted",
    "Jets",
    "MasterSeries",
    "Observable",
    "Order",
    "Point",
    "Prediction",
    "Process",
    "Reduction",
    "Run",
    "Series",
    "SeriesResult",
    "Spectrum",
    "Term",
    "Total",
    "TriskeliaError",
    "TriskeliaWarning",
    "Weights",
    "amplitude",
    "backends",
    "bare_weights",
    "cluster",
    "compile",
    "differential",
    "generate",
    "integrate",
    "merge",
    "predict",
    "random_momenta",
    "reduce",
    "reduce_all",
    "to_sympy",
    "weights",
]
