"""Curves, planar graphs, the faces they enclose, and visibility. Nothing here knows of soil."""
