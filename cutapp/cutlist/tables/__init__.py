"""Spreadsheets and CAD exports, turned into ordinary list text."""
