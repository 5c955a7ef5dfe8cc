"""Equivalent-linear soil: modulus and damping are iterated until they suit the strains that they give."""
