"""Curves and studies."""
