# The PyInstaller recipe. Run it through build.py, which makes the icons first.
import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

ROOT = Path(SPECPATH).parent
ICON = str(ROOT / "build" / ("sbfem-gui.ico" if sys.platform == "win32" else "sbfem-gui.icns"))

# pyvista names all of VTK but loads it on demand. These are the modules that the viewer and the exports load.
VTK_USED = """ChartsCore CommonColor CommonCore CommonDataModel CommonExecutionModel CommonMath CommonMisc CommonSystem
CommonTransforms FiltersCore FiltersGeneral FiltersPython FiltersSources IOCore IOImage ImagingCore ImagingMath
ImagingSources InteractionStyle InteractionWidgets ParallelCore PythonContext2D RenderingAnnotation RenderingContext2D
RenderingContextOpenGL2 RenderingCore RenderingFreeType RenderingHyperTreeGrid RenderingLabel RenderingMatplotlib
RenderingOpenGL2 RenderingUI RenderingVolume RenderingVolumeOpenGL2 ViewsContext2D ViewsCore""".split()
vtk_all = collect_submodules("vtkmodules", on_error="ignore")
vtk_unused = [name for name in vtk_all if name.startswith("vtkmodules.vtk") and name[14:] not in VTK_USED]
vtk_helpers = [name for name in vtk_all if name.startswith(("vtkmodules.util", "vtkmodules.numpy_interface"))]

PYTHON_UNUSED = ["vtk", "vtkmodules.all", "tkinter", "mypy", "pytest", "hypothesis", "distributed", "dask", "IPython"]
PYTHON_UNUSED += [f"scipy.{name}" for name in ("stats", "optimize", "integrate", "interpolate", "spatial", "ndimage")]
PYTHON_UNUSED += [f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Test", "DBus", "Sql")]
if "--without-video" in sys.argv:
    PYTHON_UNUSED.append("av")
# The graphics driver and what it links to must be the system's own, or the two will not match.
FILES_UNUSED = re.compile(
    r"^libstdc\+\+|^libgcc_s|libgtk|libqgtk|eglfs|EglFS|libqvnc"
    r"|Qt/translations|sample_data|pyvista/examples|qtawesome/fonts/(?!materialdesignicons6)"
)

analysis = Analysis(
    [str(ROOT / "packaging" / "launch.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(ROOT / "resources"), "sbfem_gui/resources"),
        *copy_metadata("sbfem-gui"),
        *collect_data_files("pyvista"),
    ],
    hiddenimports=[
        *(f"vtkmodules.vtk{name}" for name in VTK_USED),
        *vtk_helpers,
        # SciPy's parts are loaded on first use, and QtAwesome only lends its font.
        *(f"scipy.{name}" for name in ("linalg", "sparse.linalg", "sparse.csgraph", "special")),
        "qtawesome",
        *collect_submodules("pyvista.plotting", on_error="ignore"),
        *collect_submodules("pyvista_validation", on_error="ignore"),
    ],
    excludes=[*vtk_unused, *PYTHON_UNUSED],
    hooksconfig={"matplotlib": {"backends": ["QtAgg", "Agg", "SVG", "PDF"]}},
)
binaries, datas = (
    [entry for entry in entries if not FILES_UNUSED.search(entry[0].replace("\\", "/"))]
    for entries in (analysis.binaries, analysis.datas)
)
archive = PYZ(analysis.pure)
# The macOS app starts the first of them.
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=name == "sbfem", icon=ICON)
    for name in ("sbfem-gui", "sbfem")
]
bundle = COLLECT(*programs, binaries, datas, name="sbfem-gui")

if sys.platform == "darwin":
    document = {"CFBundleTypeName": "sbfem model", "CFBundleTypeExtensions": ["sbfem"], "CFBundleTypeRole": "Editor"}
    # Having a console program in it would make the app one without windows.
    plist = {"CFBundleDocumentTypes": [document], "CFBundleExecutable": "sbfem-gui", "LSBackgroundOnly": False}
    plist |= {"NSHighResolutionCapable": True, "LSMinimumSystemVersion": "14.0"}
    BUNDLE(bundle, name="sbfem-gui.app", icon=ICON, info_plist=plist)
