"""Entry fields, forms, small widgets, icons and the theme."""
