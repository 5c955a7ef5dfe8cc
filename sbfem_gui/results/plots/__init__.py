"""Plots as numbers: a file for each kind."""
