import tomllib
from pathlib import Path

import pytest

import cutapp

KNOWN = tomllib.loads(Path(__file__).with_name("known.toml").read_text())


@pytest.mark.parametrize("name", KNOWN)
def test_the_best_possible_figures_are_reached(name):
    case = KNOWN[name]
    plans = cutapp.plan(case["list"], goal=case["goal"])["groups"][0]["plans"]
    for key in {"cost", "loss", "longest_offcut"} & case.keys():
        assert plans[0][key] == pytest.approx(case[key], abs=1e-3), key
    assert plans[0]["proven"] == (case["goal"] == "bars")
    if "fewest_patterns" in case:
        (plan,) = (plan for plan in plans if "setups" in plan["goals"])
        assert (plan["cost"], len(plan["patterns"])) == (case["cost"], case["fewest_patterns"])
