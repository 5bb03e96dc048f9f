"""Fluid properties, correlations and the 1D rating. Knows no mesh and no solver."""
