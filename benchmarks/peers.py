"""What the comparisons with OpenSeesPy share."""

import sys

AGREEMENT = 1e-4


def load_peer():
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError):
        sys.exit("OpenSeesPy does not load. It needs the extra `peer`, and on Debian libopenblas0-serial.")
    return ops
