"""Text, YAML, tables, units and sweeps. Nothing here knows what an exchanger is."""
