"""Changing a test from the page: its form, its file of readings, remedies and their undo."""
