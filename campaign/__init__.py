"""Config loading, units, sweeps, planning and the command line."""
