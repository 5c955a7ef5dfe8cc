"""What a picture of the field shows, as arrays: the section's mesh, the solid made from it, and their colours."""
