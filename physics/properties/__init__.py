"""Substances, mixtures and their names, and the tables that jobs get from them."""
