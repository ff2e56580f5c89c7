"""Patterns for bars, and the walks that improve them. docs/solver.md explains them."""
