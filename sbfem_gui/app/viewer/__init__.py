"""The animated field."""
