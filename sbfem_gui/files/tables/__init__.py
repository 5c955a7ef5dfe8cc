"""Tables of numbers: cells from text or a workbook → headings → `Table`. Start at `reading.py`."""
