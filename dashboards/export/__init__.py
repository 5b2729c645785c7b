"""Tables and figures as files for a paper."""

from dashboards.export.campaign import export, figure_file
