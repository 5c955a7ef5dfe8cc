"""G/Gmax and damping against strain: a `Table` and a use for each column → curves. Start at `reading.py`."""
