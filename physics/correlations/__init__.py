"""The correlations: one module for each family, and which of them apply."""
