"""The files of a Path series. A unit spring under the series moves by its values."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fekernel import AnalysisWarning
from fekernel.opensees import OpenSees, OpenSeesError

pytestmark = pytest.mark.filterwarnings("error")
WAVE = np.round(0.35 * np.sin(np.arange(40) / 2.3) * np.hanning(40) + 1.3e-5, 6)
COLUMN = "".join(f"{value:.6e}\n" for value in WAVE)


@pytest.fixture
def series(tmp_path):
    def series(text, count, encoding="utf-8", dt=0.01):
        """Its values after the first."""
        (tmp_path / "path.txt").write_text(text, encoding=encoding)
        ops = OpenSees()
        ops.model("basic", "-ndm", 1, "-ndf", 1)
        ops.node(1, 0.0)
        ops.node(2, 0.0)
        ops.fix(1, 1)
        ops.uniaxialMaterial("Elastic", 1, 1.0)
        ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
        ops.timeSeries("Path", 1, "-dt", dt, "-filePath", str(tmp_path / "path.txt"))
        ops.pattern("Plain", 1, 1)
        ops.load(2, 1.0)
        ops.integrator("LoadControl", dt)
        ops.analysis("Static")
        values = []
        for _ in range(count):
            ops.analyze(1)
            values.append(ops.nodeDisp(2, 1))
        return values

    return series


@pytest.mark.parametrize(
    "text",
    [
        "0,00\n0,25\n-0,50\n2,00\n0,00\n",
        "0\n0,25\n-0,5\n2\n0\n",
        "0,0 0,25 -0,5\n2,0 0,0\n",
        "0;0,25;-0,5;2;0\n",
        '"0,0"\n"2,50E-01"\n"-5,00E-01"\n"2,00E+00"\n"0,0"\n',
        "0,0.25,-0.5,2,0\n",
        "0, 0.25,\n-0.5, 2,\n0\n",
        "0 .25E+00-.50E+00 .2D+01 0\n",
        "0\n0.25\n-0.5\n2\n0\n*** End of data, at last ***\n\x1a",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_forms_of_one_series(series, text, encoding):
    assert_allclose(series(text, 3, encoding), [0.25, -0.5, 2])


@pytest.mark.parametrize("text", ["0,1,2,3,0\n", "0, 1\n2, 3\n0, 0\n", "0,1,\n2,3,\n0\n", "0,1\n2,3\n0,-1\n"])
def test_commas_between_whole_numbers(series, text):
    assert_allclose(series(text, 3), [1, 2, 3])


def test_a_comma_that_may_be_either_gives_a_warning(series):
    with pytest.warns(AnalysisWarning, match="'0,1' is read as two values"):
        assert_allclose(series("0,1\n2,3\n0,0\n", 3), [1, 2, 3])


@pytest.mark.parametrize(
    ("text", "message", "values"),
    [
        ("1\n0.01\n" + COLUMN, r"line 1 begins with 1 \(a scale\), 0.01 \(the time step\)", [0.01, WAVE[0]]),
        ("40 0.01\n" + COLUMN, r"40 \(the count\)", [0.01, WAVE[0]]),
        ("".join(f"{k / 100} {value}\n" for k, value in enumerate(WAVE)), "like a time", [WAVE[0], 0.01]),
    ],
)
def test_other_numbers_are_values_as_in_opensees_with_a_warning(series, text, message, values):
    with pytest.warns(AnalysisWarning, match=message):
        assert_allclose(series(text, 2), values)


def test_sound_files_are_silent(series):
    assert_allclose(series("1.0\n" + COLUMN, 2), WAVE[:2])
    assert_allclose(series("".join(f"{k} {-k}\n" for k in range(1, 30)), 2), [-1, 2])


@pytest.mark.parametrize(
    ("text", "line"),
    [("values\n0\n1\n", 1), ("0\n1\noops\n2\n", 3), ("0\n1\n#N/A\n", 3), ("0\n1\n0.5x\n", 3), ('0\n""\n1\n', 2)],
)
def test_text_among_the_values_is_refused(series, text, line):
    with pytest.raises(OpenSeesError, match=f"line {line} is not numbers"):
        series(text, 1)
