"""The colours of materials, in the canvas and in the report alike."""

MATERIAL_COLOURS = ("#d9b36c", "#7fa8c9", "#9bbb77", "#c98f7f", "#a595c7", "#6fb8ad", "#c7c06a", "#9aa0a6")
