"""OpenFOAM cases: writing them, running them, and deciding that they have converged."""
