"""The Python side of `cargo xtask bench python`: prints the least seconds of a batch.

It reads the file `point`, and leaves `momenta` and `coefficients` for the Rust side.
"""

import sys
import timeit

import triskelia

integrand, (legs, count, runs) = sys.argv[1], map(int, sys.argv[2:])
compiled = triskelia.compile(integrand, point="point", threads=1)
momenta = triskelia.random_momenta(legs, count)
momenta.tofile("momenta")
compiled(momenta).tofile("coefficients")
print(min(timeit.repeat(lambda: compiled(momenta), number=1, repeat=runs)))
