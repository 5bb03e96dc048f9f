"""OpenFOAM's files, models and programs."""
