"""Reading and writing: the model file, DXF, CSV and VTK."""
