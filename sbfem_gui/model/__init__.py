"""What the user describes: immutable values, edits as functions, and checks returned as data."""
