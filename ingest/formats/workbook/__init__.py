"""Workbooks. Calamine gives the values; the other modules find what it does not tell."""

from ingest.formats.workbook.sheets import grids, read, recognises
