"""The quick guide, the list of shortcuts, and About."""

from __future__ import annotations

import html

from PySide6.QtGui import QAction, QIcon
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QWidget

from sbfem_gui.app.controls.widgets import column

GUIDE = """
<h2>From nothing to moving waves</h2>
<ol>
<li>Choose <b>File ▸ New site</b>, and type or paste the <b>layers</b>. The ground goes on for ever.</li>
<li><b>Draw</b> the works on it. A shape covers what is beneath it; with no material it is a trench or a hole.
Set its material and size in Properties.</li>
<li>With <b>Load</b>, drag along part of an edge. With <b>Probe</b>, pin the points that matter.</li>
<li>To compare designs, open <b>Variants</b>, add a parameter, and type its name in any number field.</li>
<li>Choose the <b>frequencies</b> or bands, and press <b>Solve</b>. Save keeps the results too.</li>
</ol>
<p>For a solid, or ground that is no stack of layers, choose <b>File ▸ New model</b> and draw each subdomain.
<b>Model ▸ Extend to infinity</b> then lets the waves leave. Thick edges are free, and dashed ones bonded.</p>
<p>For an earthquake, drag an arrow upward with <b>Wave</b>, or start from the template of a valley or a slope.</p>
<p>For a round foundation, a pile or a point load, start from a template, or set <b>Solid</b> to Axisymmetric.</p>
<h3>How far to trust it</h3>
<p>Every frequency gets an estimated error: the relative L2 error of displacement in the drawn subdomains.
The program refines until it is under the tolerance, and warns if it cannot. It does not know whether the model
matches your site. Stress is unbounded at re-entrant corners, footing edges and point forces, so a peak there
means nothing.</p>
<h3>Conventions</h3>
<p>SI units: per metre of thickness or, in an axisymmetric model, in all. x points right, y up and z toward you;
rotations are counter-clockwise; tension is positive.
The time factor is exp(+iωt). Damping is hysteretic: moduli are multiplied by 1 + 2iζ.</p>
<h3>Scaling centres</h3>
<p>Left automatic, the program splits a subdomain into cells and places their centres. Drag a selected
subdomain's ⊕ to give it one centre of your own, anywhere in the green region that sees all its edges.</p>
"""
GESTURES = {
    "Zoom about the cursor": "Wheel",
    "Pan the drawing": "Middle or right drag",
    "Add to the selection": "Shift+click",
    "Copy selected subdomains": "Ctrl+drag",
    "Insert a point": "Double-click an edge",
    "Turn a wave": "Drag its tail",
    "Ignore the grid": "Hold Alt",
    "Finish a polygon or a far field": "Enter, or right click",
    "Take back the last corner": "Backspace",
    "Back out": "Esc",
    "Type a point while drawing": "x; y   or   @dx; dy   or   length<angle",
    "Play or pause": "Space",
    "Turn, pan and zoom the field": "Left drag, middle drag, wheel",
    "Move a cut through the solid": "Drag its face",
}
ABOUT = """
<h2>sbfem-gui {version}</h2>
<p>Vibration and waves in 2D solids and unbounded ground, by the scaled boundary finite element method.</p>
<p>The radial discretisation and the recovery of interior fields follow:</p>
<p>A. Daneshyar and S. Kollmannsberger, <i>On the radial discretization of finite element spaces in the scaled
boundary finite element method</i>, preprint, Technical University of Munich.</p>
<p>MIT licence. Built on Qt for Python (LGPL), VTK, pyvista, NumPy, SciPy, shapely, matplotlib, ezdxf and openpyxl.</p>
"""
VIDEO = "<p>MP4 is written by PyAV, with x264 and x265. A bundle that holds them is under the GPL as a whole.</p>"


def _show(parent: QWidget, title: str, page: str, height: int) -> None:
    dialog, browser, buttons = QDialog(parent), QTextBrowser(), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    browser.document().setDocumentMargin(12)
    browser.setHtml(page)
    buttons.buttons()[0].setIcon(QIcon())
    buttons.rejected.connect(dialog.reject)
    dialog.setWindowTitle(title)
    dialog.setLayout(column(browser, buttons, margin=8))
    dialog.resize(600, height)
    dialog.exec()
    dialog.deleteLater()


def show_guide(parent: QWidget) -> None:
    _show(parent, "Quick guide", GUIDE, 580)


def show_about(parent: QWidget) -> None:
    from importlib import metadata

    from sbfem_gui.render.images import has_video

    page = ABOUT.format(version=metadata.version("sbfem-gui"))
    _show(parent, "About sbfem-gui", page + VIDEO if has_video() else page, 340)


def show_shortcuts(parent: QWidget, actions: list[QAction]) -> None:
    keys = {action.iconText(): action.shortcut().toString() for action in actions if not action.shortcut().isEmpty()}
    rows = (
        f"<tr><td>{html.escape(what)}</td><td><b>{html.escape(how)}</b></td></tr>"
        for what, how in (GESTURES | keys).items()
    )
    _show(parent, "Shortcuts", f'<table width="100%" cellpadding="2">{"".join(rows)}</table>', 600)
