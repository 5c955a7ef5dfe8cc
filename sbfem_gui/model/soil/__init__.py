"""Soil that softens: its curves, and its properties from place to place."""
