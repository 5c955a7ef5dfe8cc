"""The bundle's two programs are one script: its name decides which it is."""

import multiprocessing
import sys
from pathlib import Path

if __name__ == "__main__":
    multiprocessing.freeze_support()
    if Path(sys.executable).stem == "sbfem":
        from sbfem_gui.cli import main
    else:
        from sbfem_gui.app.main import main
    sys.exit(main())
