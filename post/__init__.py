"""Measurements, comparisons, figures and the report."""
