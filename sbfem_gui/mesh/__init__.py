"""From a model to cells, scaling centres, boundary elements and shared nodes."""
