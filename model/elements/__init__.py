"""Finite-element meshes of a section, and their matrices. It loads scikit-fem, which is slow."""

from model.elements.meshing import Sizes, graded_lines, section_basis
