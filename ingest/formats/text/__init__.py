"""Delimited text: its dialect, its records, and the fast path for long files."""
