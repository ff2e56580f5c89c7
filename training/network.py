"""The reader's network in PyTorch. cutapp/cutlist/free/network.py runs the same one."""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn.utils.rnn import PackedSequence

from cutapp.cutlist.free.labeller import TAGS, UNITS

EMBEDDED = 64
ALONG_A_LINE = 64
DOWN_THE_LIST = 48
DROPOUT = 0.25


class Batch(NamedTuple):
    """Some lists, with all items in one run. `starts` has where each one's `features` begin."""

    features: Tensor
    starts: Tensor
    line_lengths: Tensor
    list_lengths: Tensor


class Network(nn.Module):
    def __init__(self, features: int) -> None:
        super().__init__()
        self.embedding = nn.EmbeddingBag(features, EMBEDDED, mode="sum", padding_idx=0)
        with torch.no_grad():
            self.embedding.weight *= 0.1
        self.first = nn.LSTM(EMBEDDED, ALONG_A_LINE, bidirectional=True)
        self.down = nn.LSTM(2 * ALONG_A_LINE, DOWN_THE_LIST, bidirectional=True)
        self.second = nn.LSTM(2 * (ALONG_A_LINE + DOWN_THE_LIST), ALONG_A_LINE, bidirectional=True)
        self.tags = nn.Linear(2 * ALONG_A_LINE, len(TAGS))
        self.units = nn.Linear(2 * DOWN_THE_LIST, len(UNITS))
        self.dropout = nn.Dropout(DROPOUT)

    def forward(self, batch: Batch) -> tuple[Tensor, Tensor]:
        """The scores of tags for each item, and of units for each list."""
        lines, lists = batch.line_lengths, batch.list_lengths
        embedded = self.dropout(self.embedding(batch.features, batch.starts))
        first = self.dropout(_run(self.first, embedded, lines))
        contexts = _run(self.down, torch.segment_reduce(first, "max", lengths=lines), lists)
        beside = self.dropout(contexts).repeat_interleave(lines, 0)
        second = _run(self.second, torch.cat([first, beside], 1), lines)
        wholes = torch.segment_reduce(contexts, "mean", lengths=lists)
        return self.tags(self.dropout(second)), self.units(wholes)


def _run(lstm: nn.LSTM, given: Tensor, lengths: Tensor) -> Tensor:
    """Along sequences of these `lengths`, which `given` holds one after another."""
    sizes, longest_first = lengths.sort(descending=True, stable=True)
    steps = torch.arange(int(sizes[0]))[:, None]
    going = steps < sizes
    rows = ((lengths.cumsum(0) - lengths)[longest_first] + steps)[going]
    outputs: Tensor = lstm(PackedSequence(given[rows], going.sum(1)))[0].data
    return outputs[rows.argsort()]
