"""The plan, the results folder, Snakemake and the progress display."""
