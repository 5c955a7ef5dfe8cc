"""The far field: its complex path, its stacks of layers and the waves that they guide."""
