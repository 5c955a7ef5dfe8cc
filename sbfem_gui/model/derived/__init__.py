"""What follows from a topology: its bodies, footings, restraints, symmetry, rim, probes and far fields."""
