"""Random frames through OpenSeesPy and through fekernel.opensees: python benchmarks/compare.py [number of frames]"""

import os
import sys
import warnings
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor

from peers import AGREEMENT, load_peer
from random_frames import Frame, bent, difference, run

import fekernel as fk
from fekernel import opensees as ours

REFINEMENTS = 2, 8, 32
peer = load_peer()
peer.logFile(os.devnull, "-noEcho")
warnings.simplefilter("ignore", fk.AnalysisWarning)


def judge(seed):
    """The verdict, the difference, and what the frame is made of."""
    theirs = run(peer, seed)
    if theirs is None:
        return "the peer did not converge", 0.0, {}
    frame = Frame(ours, seed)
    gap = difference(frame.run(), theirs)
    if gap <= AGREEMENT:
        return "agree", gap, +frame.used
    # An answer that depends on the way to it, or on the ninth digit of a mass, is no reference.
    again = [run(peer, seed, algorithm=name) for name in ("KrylovNewton", "NewtonLineSearch")]
    again += [run(peer, seed, mass=0.1 + nudge) for nudge in (-1e-10, 1e-10)]
    if any(difference(other, theirs) > gap / 4 for other in again if other):
        return "the peer's answer moves as much with its algorithm or with rounding", gap, {}
    return "DIFFER", gap, {}


def refine(seed):
    pairs = [(bent(ours, seed, n), bent(peer, seed, n)) for n in REFINEMENTS]
    return [difference(*pair) for pair in pairs] if all(theirs for _, theirs in pairs) else None


def main(n):
    verdicts, used = defaultdict(dict), Counter()
    with ProcessPoolExecutor() as pool:
        for seed, (verdict, gap, parts) in enumerate(pool.map(judge, range(n))):
            verdicts[verdict][seed] = gap
            used.update(filter(None, parts))
        gaps = [each for each in pool.map(refine, range(12)) if each]
    for verdict, seeds in verdicts.items():
        which = "" if verdict == "agree" else f"; seeds {', '.join(map(str, seeds))}"
        print(f"{len(seeds):4} {verdict}" + f", within {max(seeds.values()):.1e}" * any(seeds.values()) + which)
    print("Those that agree have:", ", ".join(f"{name} {count}" for name, count in sorted(used.items())))
    worst = [max(column) for column in zip(*gaps, strict=True)]
    print(f"{len(gaps)} corotational space frames, with {REFINEMENTS} elements a member:", *map("{:.1e}".format, worst))
    return int("DIFFER" in verdicts or worst[-1] > AGREEMENT)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 300))
