"""Rounding to cents, so that the parts add up to the total."""

import math
from collections.abc import Sequence
from fractions import Fraction

CENT = Fraction(1, 100)


def to_cents(amount: Fraction) -> Fraction:
    return round(amount / CENT) * CENT


def apportion(total: Fraction, parts: Sequence[Fraction], step: Fraction = CENT) -> list[Fraction]:
    """By largest remainder: round all down, and give the cents left to those that lost most.

    `total` is the sum of the parts, rounded up or down to a cent.
    """
    cents = [math.floor(part / step) for part in parts]
    left = int(total / step) - sum(cents)
    by_remainder = sorted(range(len(parts)), key=lambda at: -(parts[at] % step))
    for at in by_remainder[:left]:
        cents[at] += 1
    return [count * step for count in cents]


def roundings(parts: Sequence[Fraction], step: Fraction) -> list[Fraction]:
    """What to add to each part, for whole steps that add up to the rounded total."""
    total = round(sum(parts) / step) * step
    return [
        rounded - part for rounded, part in zip(apportion(total, parts, step), parts, strict=True)
    ]
