"""`model: bank`: steady, and in time where the wakes shed."""
