"""python -m fekernel.opensees script.py [arguments]: runs an OpenSeesPy script as it is."""

import runpy
import sys
from pathlib import Path

from fekernel import opensees

if len(sys.argv) < 2 or sys.argv[1] in ("-h", "--help"):
    sys.exit(__doc__)
if not Path(sys.argv[1]).is_file():
    sys.exit(f"there is no script {sys.argv[1]}")
opensees.stand_in()
sys.argv, sys.path[0] = sys.argv[1:], str(Path(sys.argv[1]).resolve().parent)
runpy.run_path(sys.argv[0], run_name="__main__")
