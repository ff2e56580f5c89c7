"""Trains the reader's model from the labelled lists: python -m training"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate
from random import Random
from typing import NamedTuple

import numpy as np
import torch
from torch.nn.functional import cross_entropy

from cutapp.cutlist.free.features import Features, features
from cutapp.cutlist.free.labeller import TAGS, UNITS
from cutapp.cutlist.free.network import MODEL
from training.network import Batch, Network
from training.released import released_list
from training.text import Example, examples, has_bare_lengths, labelled, tags
from training.variants import Lender

SEED = 0
EPOCHS = 45
# Made afresh for each epoch.
RELEASED_LISTS = 480
LISTS_IN_A_BATCH = 32
LEARNING_RATE = 0.008
WEIGHT_DECAY = 0.05
UNIT_WEIGHT = 0.1
# A rarer feature is left out. Others are hidden now and then, as an unknown word's are.
LEAST_LISTS = 2
HIDDEN = 0.06
# The target that cross_entropy passes over.
UNKNOWN = -100


class Lesson(NamedTuple):
    lines: list[list[Features]]
    tags: list[int]
    unit: int


def lesson_of(example: Example) -> Lesson:
    lines = [labelled(line) for line in example.lines]
    return Lesson(
        features([line.text for line in lines]),
        [TAGS.index(tag) for line in lines for tag in tags(line)],
        UNITS.index(example.unit) if has_bare_lengths(lines) else UNKNOWN,
    )


def known_features(lists: Sequence[Example]) -> list[str]:
    counts = Counter[str]()
    for example in lists:
        counts.update({name for line in lesson_of(example).lines for item in line for name in item})
    return ["", *sorted(name for name, count in counts.items() if count >= LEAST_LISTS)]


def batches(lessons: list[Lesson], chance: Random) -> list[list[Lesson]]:
    """Lists with lines of like length go together, since the longest sets the number of steps."""
    lessons.sort(key=lambda lesson: max(map(len, lesson.lines)) * chance.uniform(0.6, 1.6))
    starts = range(0, len(lessons), LISTS_IN_A_BATCH)
    return [lessons[at : at + LISTS_IN_A_BATCH] for at in chance.sample(starts, len(starts))]


def loss_on(lessons: Sequence[Lesson], network: Network, places: dict[str, int]) -> torch.Tensor:
    lines = [line for lesson in lessons for line in lesson.lines]
    items = [item for line in lines for item in line]
    seen = torch.tensor([places.get(name, 0) for item in items for name in item])
    batch = Batch(
        seen * (torch.rand(len(seen)) > HIDDEN),
        torch.tensor([0, *accumulate(map(len, items[:-1]))]),
        torch.tensor([len(line) for line in lines]),
        torch.tensor([len(lesson.lines) for lesson in lessons]),
    )
    tag_scores, unit_scores = network(batch)
    right_tags = torch.tensor([tag for lesson in lessons for tag in lesson.tags])
    right_units = torch.tensor([lesson.unit for lesson in lessons])
    unit_loss = cross_entropy(unit_scores, right_units, reduction="sum") / len(lessons)
    return cross_entropy(tag_scores, right_tags) + UNIT_WEIGHT * unit_loss


def train(lists: Sequence[Example]) -> Iterator[float]:
    """Gives the loss of each epoch, and then saves the model."""
    torch.manual_seed(SEED)
    torch.set_num_threads(1)  # sums in another order would give another model
    chance = Random(SEED)
    names = known_features(lists)
    places = {name: at for at, name in enumerate(names)}
    network = Network(len(names))
    optimizer = torch.optim.AdamW(network.parameters(), weight_decay=WEIGHT_DECAY, fused=True)
    steps = EPOCHS * math.ceil((len(lists) + RELEASED_LISTS) / LISTS_IN_A_BATCH)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, LEARNING_RATE, steps, pct_start=0.1)
    lender = Lender(lists, chance)
    for _epoch in range(EPOCHS):
        losses = []
        varied = [
            *map(lender.varied, lists),
            *(released_list(chance) for _ in range(RELEASED_LISTS)),
        ]
        for lessons in batches(list(map(lesson_of, varied)), chance):
            loss = loss_on(lessons, network, places)
            optimizer.zero_grad()
            torch.autograd.backward(loss)
            torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
            optimizer.step()
            schedule.step()
            losses.append(loss.item())
        yield sum(losses) / len(losses)
    weights = {name: each.half().numpy() for name, each in network.state_dict().items()}
    np.savez_compressed(MODEL, features=np.array(names), **weights)


if __name__ == "__main__":
    for epoch, loss in enumerate(train(list(examples())), 1):
        print(f"epoch {epoch} of {EPOCHS}: loss {loss:.4f}", flush=True)
