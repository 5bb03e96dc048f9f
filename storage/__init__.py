"""The results folder: where each job keeps its files, and how they are written."""
