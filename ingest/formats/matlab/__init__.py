"""MATLAB's .mat files."""

from ingest.formats.matlab.vectors import read, recognises
