"""Fields at points and phases, derived quantities and the display mesh."""
