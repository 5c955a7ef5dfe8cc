"""DXF drawings: document → entities → strokes in space → flat curves → faces. Start at `drawing.py`."""
