"""A layer table and the shapes on it, as geometry."""
