"""The parts of a study's report that any flow model may have."""
