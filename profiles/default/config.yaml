# Snakemake reads this by itself. A job's folder is named for its inputs, so a finished job stays
# finished when a rule's command or the path of Python changes.
rerun-triggers: mtime
