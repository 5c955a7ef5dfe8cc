"""Soil profiles: a `Table` and a role for each column → layers. Start at `reading.py`."""
