"""python -m fekernel.opensees script.py [arguments]: runs an OpenSeesPy script as it is.
python -m fekernel.opensees --commands: lists the commands, with their types and words.
"""

import runpy
import sys
from pathlib import Path

from fekernel import opensees
from fekernel.opensees._manual import command_list

if len(sys.argv) < 2 or sys.argv[1] in ("-h", "--help"):
    sys.exit(__doc__)
if sys.argv[1] == "--commands":
    print(command_list())
    sys.exit()
if not Path(sys.argv[1]).is_file():
    sys.exit(f"there is no script {sys.argv[1]}")
opensees.stand_in()
sys.argv = sys.argv[1:]
sys.path[0] = str(Path(sys.argv[0]).resolve().parent)
runpy.run_path(sys.argv[0], run_name="__main__")
