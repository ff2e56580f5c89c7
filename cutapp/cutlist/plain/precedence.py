"""Which value of a setting counts: the list's, else the saved profile's, else the controls'."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from typing import Any, NamedTuple

from cutapp.cutlist.plain.settings import SETTINGS
from cutapp.order.model import Group, Origin, Rules

RULE_KEYS = tuple(rule.name for rule in fields(Rules) if rule.name in SETTINGS)
# The rules for which the page has a control.
CONTROLLED = ("kerf", "waste")


class Resolved(NamedTuple):
    """`origins` leaves out the rules that are as the controls gave them."""

    rules: Rules
    origins: dict[str, Origin]


def resolve(controls: Rules, profile: Mapping[str, Any], listed: Mapping[str, Any]) -> Resolved:
    chosen = {}
    origins = {}
    for origin, given in ((Origin.PROFILE, profile), (Origin.LIST, listed)):
        for key in given.keys() & RULE_KEYS:
            chosen[key] = given[key]
            origins[key] = origin
    return Resolved(replace(controls, **chosen), origins)


def overruled(groups: Iterable[Group]) -> list[str]:
    """The controls over which the list won, after "profile" if a saved profile won over one."""
    origins = {(key, group.origin_of(key)) for group in groups for key in CONTROLLED}
    by_list = sorted(key for key, origin in origins if origin is Origin.LIST)
    by_profile = any(origin is Origin.PROFILE for _key, origin in origins)
    return ["profile", *by_list] if by_profile else by_list
