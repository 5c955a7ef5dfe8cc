"""What both radial schemes share: nodes, coefficient matrices, loads and supports."""
