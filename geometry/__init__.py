"""Shape parameters and their CadQuery solids."""
