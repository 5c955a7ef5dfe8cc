"""Coefficient matrices, the radial schemes, the global system and interior recovery."""
