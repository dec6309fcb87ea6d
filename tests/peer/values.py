"""What OpenSeesPy gave, as regenerate.py wrote it."""

import json
from pathlib import Path

VALUES = json.loads(Path(__file__).with_name("values.json").read_text())
