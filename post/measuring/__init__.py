"""From fields to numbers: one module for each kind of case."""
