"""The paper's radial scheme: central differences."""
