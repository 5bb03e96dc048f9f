"""The 1D model: its network of cells, its films, its pressure drops, and sizing."""
