"""Edits as functions from a model to a new one. An impossible edit raises `InputError`."""
