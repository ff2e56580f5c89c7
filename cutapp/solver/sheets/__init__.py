"""Patterns for sheets: two-stage and checkerboard. docs/sheets.md explains them."""
