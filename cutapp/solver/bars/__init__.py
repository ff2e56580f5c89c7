"""The search for bar plans. docs/solver.md explains how its parts work together."""
