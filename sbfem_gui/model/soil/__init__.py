"""Soil that softens: its curves, the stress that they depend on, and its properties from place to place."""
