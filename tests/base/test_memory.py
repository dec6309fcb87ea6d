"""The limits that a batch queue sets, and sound files that cannot be read."""

import errno
import os
import subprocess
import sys
import zipfile

import numpy as np
import pytest

import fekernel as fk
from fekernel._base import _archive
from fekernel._files._definitions import _name, rebuild

UNDER_A_LIMIT = """
import resource, sys
import numpy as np
import fekernel as fk
from fekernel._base import _archive

path, kind, label = sys.argv[1:]
_archive.write(path, {"state": {}, "post": {}}, {"state_history": np.ones(3), "post_table": np.zeros(10**7)})
model = fk.shear_building(heights=[3] * 30, springs=fk.materials.Elastic(6e4), floor_mass=50).model
kick = fk.Loading().velocity(30, ux=1)
fk.transient(fk.State(model), kick, dt=0.001, duration=0.01)

def read(part):
    with _archive.reading(path, part):
        pass

def shake(duration):
    fk.transient(fk.State(model), kick, dt=0.001, duration=duration)

with open("/proc/self/status") as status:
    words = status.read().split()
limit = 1024 * int(words[words.index(label) + 1]) + 50_000_000
resource.setrlimit(getattr(resource, kind), (limit, limit))
for job, argument in (read, "post"), (shake, 400), (read, "state"), (shake, 0.1):
    try:
        job(argument)
        print("done")
    except fk.ModelError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces both limits")
@pytest.mark.parametrize(("flag", "kind", "label"), [("-v", "RLIMIT_AS", "VmSize:"), ("-d", "RLIMIT_DATA", "VmData:")])
def test_ulimit_refuses_only_what_does_not_fit(tmp_path, flag, kind, label):
    command = [sys.executable, "-c", UNDER_A_LIMIT, str(tmp_path / "file"), kind, label]
    large_file, long_run, *small = subprocess.run(
        command, capture_output=True, text=True, check=True
    ).stdout.splitlines()
    assert f"it would take 0.08 GB, and `ulimit {flag}` leaves" in large_file
    assert f"`ulimit {flag}`" in long_run
    assert "fk.Output" in long_run
    assert small == ["done", "done"]


@pytest.mark.parametrize(
    ("error", "message"),
    [(MemoryError(), "not enough memory"), (OSError(errno.EMFILE, os.strerror(errno.EMFILE)), "open files")],
)
def test_a_sound_file_is_not_called_damaged(tmp_path, monkeypatch, error, message):
    def fail(self):
        raise error

    _archive.write(tmp_path / "file", {"post": {}}, {"post_table": np.ones(3)})
    monkeypatch.setattr(zipfile.ZipFile, "testzip", fail)
    with pytest.raises(fk.ModelError, match=message) as caught:
        fk.Post.load(tmp_path / "file")
    assert "is damaged" not in str(caught.value)


def test_a_class_whose_fields_have_changed_is_named():
    with pytest.raises(fk.ModelError, match=r"Elastic does not take the saved fields.*modulus"):
        rebuild([{"class": _name(fk.materials.Elastic), "fields": {"modulus": 1.0}}])
