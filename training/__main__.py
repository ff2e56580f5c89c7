"""Trains the reader's two models from the labelled lists: python -m training"""

from collections.abc import Sequence
from random import Random

import pycrfsuite

from cutapp.cutlist.free import labeller, sense
from cutapp.cutlist.free.decoder import decode
from cutapp.cutlist.free.features import features
from cutapp.cutlist.plain.blocks import split
from cutapp.cutlist.plain.grammar import read_lines
from cutapp.order.model import Catalogue
from cutapp.order.problems import Report
from training.text import Example, examples, labelled, tags
from training.variants import variants

SEED = 0
VARIANTS_OF_EACH = 2
# The L1 term keeps the model small, by leaving most features no weight.
FOR_WORDS = {"c1": 0.12, "c2": 0.2, "max_iterations": 120, "feature.possible_transitions": True}
FOR_UNITS = {"c1": 0.0, "c2": 0.5, "feature.possible_states": True, "feature.minfreq": 0}


def train_words(lists: Sequence[Example]) -> None:
    trainer = pycrfsuite.Trainer(params=FOR_WORDS, verbose=False)
    for example in lists:
        lines = [labelled(line) for line in example.lines]
        seen = list(features([line.text for line in lines]))
        trainer.append(seen, [tag for line in lines for tag in tags(line)])
    trainer.train(str(labeller.WORDS_MODEL))


def train_units(lists: Sequence[Example]) -> None:
    trainer = pycrfsuite.Trainer(params=FOR_UNITS, verbose=False)
    for example in lists:
        lines = [labelled(line) for line in example.lines]
        texts = [line.text for line in lines]
        decoded = decode(read_lines("\n".join(texts)), dict(enumerate(lines, 1)), Catalogue())
        blocks = split(decoded.lines, Report())
        if seen := sense.seen_of(texts, [sense.Sizes.of(block, blocks[0]) for block in blocks]):
            trainer.append([seen], [example.unit])
    trainer.train(str(labeller.UNITS_MODEL))


def train(lists: Sequence[Example]) -> None:
    train_units(lists)
    train_words([*lists, *variants(lists, VARIANTS_OF_EACH, Random(SEED))])


if __name__ == "__main__":
    train(list(examples()))
