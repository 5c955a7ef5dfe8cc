"""The drawing canvas and its tools."""
