"""Cutapp, a cut planner."""
