"""Runs the trained model: an LSTM along each line, one down the list, and another along each line.

training/network.py is the same network, in the library that trains it.
"""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from cutapp.cutlist.free.features import Features

MODEL = Path(__file__).parent / "model.npz"

Matrix = NDArray[np.float32]


class Chances(NamedTuple):
    """Of each tag, for each item of each line in turn; and of each unit, for the whole list."""

    tags: Matrix
    units: Matrix


class Network:
    def __init__(self, path: Path) -> None:
        self._threads = ThreadpoolController()
        with np.load(path) as stored:
            self._places = {name: at for at, name in enumerate(stored["features"].tolist())}
            self._weights = {
                name: stored[name].astype(np.float32) for name in stored if "." in name
            }

    def chances(self, lines: Sequence[Sequence[Features]]) -> Chances:
        # On a busy machine, waking a second thread takes longer than these small products.
        with self._threads.limit(limits=1, user_api="blas"):
            return self._chances(lines)

    def _chances(self, lines: Sequence[Sequence[Features]]) -> Chances:
        lengths = [len(line) for line in lines]
        first = self._both_ways("first", self._embedded(lines), lengths)
        summaries = np.maximum.reduceat(first, [0, *accumulate(lengths[:-1])])
        contexts = self._both_ways("down", summaries, [len(lines)])
        second = self._both_ways("second", np.hstack([first, contexts.repeat(lengths, 0)]), lengths)
        return Chances(self._shares("tags", second), self._shares("units", contexts.mean(0)))

    def _embedded(self, lines: Sequence[Sequence[Features]]) -> Matrix:
        """Each item is the sum of its features. One that was not met in training is row 0."""
        items = [item for line in lines for item in line]
        places = [self._places.get(name, 0) for item in items for name in item]
        starts = [0, *accumulate(map(len, items[:-1]))]
        return np.add.reduceat(self._weights["embedding.weight"][places], starts)

    def _shares(self, layer: str, given: Matrix) -> Matrix:
        scores = given @ self._weights[f"{layer}.weight"].T + self._weights[f"{layer}.bias"]
        odds = np.exp(scores - scores.max(-1, keepdims=True))
        shares: Matrix = odds / odds.sum(-1, keepdims=True)
        return shares

    def _both_ways(self, layer: str, given: Matrix, lengths: list[int]) -> Matrix:
        """`given` holds sequences of these `lengths`, one after another.

        All take each step at once, forward in the first half of each array and back in the second.
        """
        inward, onward, bias, more_bias = (
            np.stack([self._weights[f"{layer}.{part}_l0{way}"].T for way in ("", "_reverse")])
            for part in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
        )
        rows, going = _in_steps(lengths)
        driven = given[rows] @ inward + (bias + more_bias)[:, None]
        size = onward.shape[1]
        states = np.empty((2, len(given), size), np.float32)
        hidden = cell = np.zeros((2, len(lengths), size), np.float32)
        for count, end in zip(going, accumulate(going), strict=True):
            gates = driven[:, end - count : end] + hidden[:, :count] @ onward
            opened = 0.5 + 0.5 * np.tanh(0.5 * gates)
            new = np.tanh(gates[..., 2 * size : 3 * size])
            cell = opened[..., size : 2 * size] * cell[:, :count] + opened[..., :size] * new
            states[:, end - count : end] = hidden = opened[..., 3 * size :] * np.tanh(cell)
        return np.hstack([states[way, rows[way].argsort()] for way in (0, 1)])


def _in_steps(lengths: list[int]) -> tuple[NDArray[np.int64], list[int]]:
    """The rows in the order of reading, forward and back, and how many sequences take each step."""
    sizes = np.array(lengths)
    longest_first = np.argsort(-sizes)
    ends = sizes.cumsum()[longest_first]
    steps = np.arange(sizes.max())[:, None]
    going = steps < sizes[longest_first]
    forward = ends - sizes[longest_first] + steps
    backward = ends - 1 - steps
    return np.stack([forward[going], backward[going]]), going.sum(1).tolist()


@cache
def network() -> Network:
    return Network(MODEL)
