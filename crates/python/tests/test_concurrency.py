"""Threads, signals, forks and Dask."""

import multiprocessing
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from typing import Any

import numpy as np
import pytest
import triskelia
from distributed import Client, LocalCluster
from support import EXAMPLES, SMALL, THREE_JETS, Array, c_parameter


@pytest.fixture(autouse=True)
def heed_ctrl_c() -> Iterator[None]:
    """A job that a shell starts in the background would ignore the signal."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.filterwarnings("ignore:.*doubtful")
def test_ctrl_c_ends_a_prediction_with_its_estimate() -> None:
    seen = 0

    # This runs on another thread than the caller's, so only if the caller has released the GIL.
    def counted(momenta: Array) -> Array:
        nonlocal seen
        seen += len(momenta)
        if seen > 20_000:
            seen = -(10**15)
            signal.raise_signal(signal.SIGINT)
        return c_parameter(momenta)

    with pytest.raises(KeyboardInterrupt) as caught:
        triskelia.predict("photon-2", {counted: [0.2, 0.6]}, events=1e9, threads=1)
    assert isinstance(caught.value, triskelia.Interrupted)
    assert 0 < caught.value.run.events < 1e9


EXIT_WHILE_PREDICTING = """
import threading, triskelia
calls, busy = 0, threading.Event()
def nothing(momenta):
    global calls
    calls += 1
    if calls > 200:
        busy.set()
    return 0 * momenta.sum(axis=(1, 2))
keywords = {"mean": nothing, "events": 1e12, "threads": 2}
threading.Thread(target=triskelia.predict, args=["photon-2"], kwargs=keywords, daemon=True).start()
busy.wait()
"""


def test_python_exits_while_a_daemon_thread_predicts() -> None:
    line = [sys.executable, "-c", EXIT_WHILE_PREDICTING]
    ended = subprocess.run(line, capture_output=True, text=True, timeout=120, check=False)
    assert (ended.returncode, ended.stderr) == (0, "")


def test_ctrl_c_stops_a_batch_while_other_threads_run() -> None:
    compiled = triskelia.compile("s[i,k]^6/(s[j,1] s[i,1] s[k,1] s[i,j] s[j,k])", THREE_JETS)
    momenta = np.broadcast_to(np.array(THREE_JETS, np.float64), (100_000, 4, 4))
    # The timer's thread needs the GIL to send the signal.
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    with pytest.raises(KeyboardInterrupt) as caught:
        timer.start()
        for _ in range(100):
            compiled.evaluate(momenta, threads=1)
    assert caught.traceback[-1].name == "evaluate"
    assert triskelia.reduce("1/s[j,1]").masters == ["1/s[j,1]"]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_starts_threads_of_its_own() -> None:
    expected = triskelia.reduce(SMALL, THREE_JETS).terms
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(triskelia.reduce, (SMALL, THREE_JETS)).get(120).terms == expected


def test_work_spreads_over_two_dask_workers() -> None:
    def energy_spread(momenta: Array) -> Array:
        weighted = np.einsum(
            "npi,npj,np->nij", momenta[..., 1:], momenta[..., 1:], 1 / momenta[..., 0]
        )
        return np.asarray(1.5 * (1 - (weighted**2).sum(axis=(1, 2))))

    process, compiled = triskelia.Process("photon-2"), triskelia.compile(SMALL, THREE_JETS)
    momenta = triskelia.random_momenta(2, 8, massive=[2], incoming=[2])
    keywords: dict[str, Any] = {"observable": {energy_spread: [0.2, 0.6]}, "events": 4000}
    name, pdf = "p p > e+ e-", EXAMPLES / "pdfs" / "ToyNotAFit"
    lhc: dict[str, Any] = {"energy": 13000, "pdf": pdf, "require": "mass(e+,e-) > 66"}
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            scheduler_port=0,
            dashboard_address="127.0.0.1:0",
        ) as cluster,
        Client(cluster, timeout=120) as client,
    ):
        workers = list(enumerate(client.nthreads()))
        assert len(workers) == 2
        runs = [
            client.submit(triskelia.predict, process, seed=seed, workers=[worker], **keywords)
            for seed, worker in workers
        ]
        merged = client.submit(triskelia.merge, runs).result(300)
        halves = [client.submit(compiled, momenta[n::2], workers=[at]) for n, at in workers]
        coefficients = client.gather(halves)
        parts = [
            client.submit(triskelia.predict, name, events=2e4, seed=seed, workers=[worker], **lhc)
            for seed, worker in workers
        ]
        collision = client.submit(triskelia.merge, parts).result(300)
        events = client.submit(triskelia.generate, name, 3, order="lo", **lhc).result(300)
        found = client.submit(triskelia.weights, name, events.momenta, **lhc).result(300)
    here = (triskelia.predict(name, events=2e4, seed=n, **lhc) for n in (0, 1))
    assert collision == triskelia.merge(here)
    assert np.array_equal(found.weight, triskelia.weights(name, events.momenta, **lhc).weight)
    assert merged == triskelia.merge(triskelia.predict(process, seed=n, **keywords) for n in (0, 1))
    assert np.array_equal(coefficients, [compiled(momenta[0::2]), compiled(momenta[1::2])])
