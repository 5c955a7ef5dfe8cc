"""What follows from a topology: restraints, lines of symmetry, and the groups and outlines of far fields."""
