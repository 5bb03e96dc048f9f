"""gmsh meshes, their conversion for OpenFOAM, and their checks."""
