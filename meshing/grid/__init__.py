"""Cells and faces, whatever they are the mesh of."""
