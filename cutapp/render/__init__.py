"""Checked plans as words, drawings, paper and data."""
