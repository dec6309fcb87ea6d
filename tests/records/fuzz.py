"""Fuzz `fk.read_record` with atheris: python tests/records/fuzz.py SECONDS [FILE ...]

A file must give a Record of finite values or a RecordError, without a warning, within ten seconds and 2 GB.
An input that does not is kept in build/fuzz; give it as FILE to run it again. Its first byte chooses the options.
"""

import argparse
import itertools
import math
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT), str(ROOT / "tests")]

OPTIONS = [
    {"dt": dt, "units": units, "channel": channel}
    for dt, units, channel in itertools.product([None, 0.02], [None, "g"], [None, 1, 2])
]
WORDS = "NPTS= DT= dt= time (ms) (g) (gal) cm/s2 nan inf 1e308 -1e308 1e999 1e-320 1D+99 0.0 -0 999999999999 /& ; | , #"


def seeds():
    """Every file of the tests of the reader, whether it is read or refused."""
    from records import test_read as tests

    for test in tests.test_forms_of_one_record, tests.test_doubt_is_an_error, tests.test_the_formats_of_the_networks:
        (cases,) = (mark.args[1] for mark in test.pytestmark if "text" in mark.args[0])
        for text, options, *_ in cases:
            choice = {
                "dt": options.get("dt") and 0.02,
                "units": None,
                "channel": min(options.get("channel", 0), 2) or None,
            }
            yield bytes([OPTIONS.index(choice)]) + text.encode(options.get("encoding", "utf-8"))


def fuzz(folder, arguments):
    import atheris

    with atheris.instrument_imports(include=["fekernel.records"]):
        import fekernel as fk

    def read(data):
        (folder / "record").write_bytes(data[1:])
        try:
            record = fk.read_record(folder / "record", **OPTIONS[sum(data[:1]) % len(OPTIONS)])
        except fk.RecordError:
            return
        assert isinstance(record, fk.Record)
        assert np.isfinite(record.acceleration).all()
        assert 0 < record.duration < math.inf

    warnings.simplefilter("error")
    atheris.Setup([sys.argv[0], *arguments], read)
    atheris.Fuzz()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seconds", type=int)
    parser.add_argument("files", nargs="*")
    parser.add_argument("--folder", type=Path, help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.seconds < 1:
        parser.error("seconds must be at least 1")
    if given.folder:
        limits = [f"-max_total_time={given.seconds}", "-timeout=10", "-rss_limit_mb=2048", "-max_len=4096"]
        places = [f"-artifact_prefix={ROOT}/build/fuzz/", f"-dict={given.folder}/words"]
        return fuzz(given.folder, [*limits, *places, *(given.files or [str(given.folder / "corpus")])])

    # libFuzzer ends its process without unwinding, so it runs in a child and this one clears up.
    (ROOT / "build/fuzz").mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "words").write_text("".join(f'"{word}"\n' for word in WORDS.split()))
        Path(folder, "corpus").mkdir()
        for k, seed in enumerate(seeds()):
            Path(folder, "corpus", str(k)).write_bytes(seed)
        return subprocess.call([sys.executable, __file__, *sys.argv[1:], "--folder", folder])


if __name__ == "__main__":
    sys.exit(main())
