"""Fronts and dense kernels. Nothing here knows of elasticity."""
