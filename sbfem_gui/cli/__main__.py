"""`python -m sbfem_gui.cli`."""

import sys

from sbfem_gui.cli import main

if __name__ == "__main__":
    sys.exit(main())
