"""The pieces of a page."""

from __future__ import annotations

import base64
import html
import io
from collections.abc import Iterable, Sequence

from matplotlib.figure import Figure

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #20242a; max-width: 60em; margin: 2em auto; padding: 1em }
h2 { border-bottom: 2px solid #20242a; margin-top: 1.6em }
table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums }
th, td { border-bottom: 1px solid #d5d9de; padding: .2em .7em; text-align: left; vertical-align: top }
figure { margin: 1.2em 0 } figcaption { color: #555c66; font-size: 88% } img { max-width: 100% }
.phases img { width: 49% }
.warning { background: #fff3cd; border-left: 3px solid #c98a00; padding: .5em } pre { white-space: pre-wrap }
@page { size: A4; margin: 18mm }
@media print {
  body { font-size: 9.5pt; max-width: none; margin: 0; padding: 0 }
  h2, h3 { break-after: avoid } figure, tr, .short { break-inside: avoid } details { display: none }
}
"""
# A table of up to so many rows is kept on one page.
SHORT = 20


def tag(name: str, text: str, attributes: str = "") -> str:
    return f"<{name}{attributes}>{html.escape(text)}</{name}>"


def warning(text: str) -> str:
    return tag("p", text, ' class="warning"')


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"<tr>{''.join(tag('td', text) for text in row)}</tr>" for row in rows]
    head = f"<thead><tr>{''.join(tag('th', text) for text in header)}</tr></thead>"
    kind = "short" if len(lines) <= SHORT else "long"
    return f'<table class="{kind}">{head}{"".join(lines)}</table>' if lines else ""


def image(png: io.BytesIO, description: str) -> str:
    content = base64.b64encode(png.getvalue()).decode()
    return f'<img alt="{html.escape(description)}" src="data:image/png;base64,{content}">'


def captioned(figure: Figure, description: str, caption: str) -> str:
    figure.savefig(png := io.BytesIO(), format="png", dpi=160)
    return f"<figure>{image(png, description)}{tag('figcaption', caption)}</figure>"
