"""The pages about the whole campaign: its start, its list, its calibration and its figures."""
