"""The default radial scheme: spectral elements."""
