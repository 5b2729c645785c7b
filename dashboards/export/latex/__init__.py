"""Tables for LaTeX that need only the booktabs package, and fit the page of an article."""

from dashboards.export.latex.tables import as_latex, latex_document
