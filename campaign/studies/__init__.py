"""One module for each flow model: from its keys to its jobs."""
