"""Limits on input, well above real use. docs/reference.md lists them."""

FILE_BYTES = 50_000_000
DRAWING_BYTES = 50_000_000
RESULTS_BYTES = 1_000_000_000
NESTING = 20
VALUES = 1_600_000
EXPRESSION = 1000
LAYERS = 500
# Of a table of curves that is pasted or imported.
CURVE_ROWS, CURVE_COLUMNS = 1000, 40
# Of a building's storeys, of its bays, and of a row's piles.
REPEATS = 100
# Of each kind: points, subdomains, loads and so on.
ENTRIES = 100_000
DRAWING_ENTITIES = 200_000
# On the layers that are read.
DRAWING_CURVES = 80_000
DRAWING_CROSSINGS = 40_000
TABLE_ROWS = 1_000_000
WORKBOOK_BYTES = 100_000_000
WORKBOOK_CELLS = 5_000_000
FREQUENCIES = 20_000
# Of a signal, and of a history.
SAMPLES = 1_000_000
# Of a signal's highest frequency, within its whole length.
CYCLES = 250_000
DEGREE = 30
STEPS = 20_000
CELLS = 100_000
TIGHTEST_TOLERANCE = 1e-10
LOOSEST_TOLERANCE = 0.5
# Squares and products of numbers in this range neither overflow nor vanish.
LARGEST_NUMBER = 1e30
SMALLEST_NUMBER = 1e-30
