"""What a file says above its values. The files are made up, so the right values are those that were written."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fekernel as fk

pytestmark = pytest.mark.filterwarnings("error")
VALUES = np.round(0.35 * np.sin(np.arange(200) / 2.3) * np.hanning(200) + 1.3e-5, 6)


def rows(values=VALUES, width=1, form="{:15.6e}"):
    return "".join("".join(map(form.format, values[i : i + width])) + "\n" for i in range(0, len(values), width))


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "record").write_text(text, encoding="utf-8")
        return fk.read_record(tmp_path / "record", **options)

    return read


@pytest.mark.parametrize("width", [1, 5])
@pytest.mark.parametrize(
    "header",
    [
        "1 \n5.000000e-03 \n",
        '"1 "\n"0.005 "\n',
        "1.000000e+00\n5.000000e-03\n",
        "200\n0.005\n",
        "0.005\n200\n",
        "A title\n200 0.0050\n",
        "200 0.005\nacceleration\n",
        "200 0.005 0.995\n",
        "1\n200\n0.005\n",
    ],
)
def test_leading_numbers_give_the_step_and_are_not_values(read, header, width):
    for options in {}, {"dt": 0.005}:
        record = read(header + rows(width=width), **options)
        assert_array_equal(record.acceleration, VALUES)
        assert record.dt == 0.005
    with pytest.raises(fk.RecordError, match=r"time step is 0\.005"):
        read(header + rows(width=width), dt=0.01)


@pytest.mark.parametrize(
    "text",
    [
        "200\n" + rows(),
        "0.005\n" + rows(),
        "200 0.005\n" + rows(width=2),
        "200 0.005\n" + rows(np.c_[0.005 * np.arange(1, 201), VALUES].ravel(), 2),
    ],
)
def test_other_leading_numbers(read, text):
    assert_array_equal(read(text, dt=0.005).acceleration, VALUES)


@pytest.mark.parametrize("header", ["2.5\n0.005\n", "4000\n0.005\n", "4000 0.005\n"])
def test_an_unknown_scale_or_a_wrong_count_is_refused(read, header):
    with pytest.raises(fk.RecordError, match=r"line 1 .* a scale or a wrong count"):
        read(header + rows(VALUES if header[0] == "2" else 981 * VALUES), dt=0.005)


def test_gravity_above_the_values_is_left_out_with_a_warning(read):
    with pytest.warns(fk.AnalysisWarning, match=r"not scaled by 980\.665") as caught:
        record = read("9.806650e+02\n1.000000e-02\n" + rows())
    assert_array_equal(record.acceleration, VALUES)
    assert (record.dt, record.units, caught[0].filename) == (0.01, None, __file__)


@pytest.mark.parametrize(
    ("text", "size"),
    [("1\n" + rows(), 201), ("0.02\n" + rows(VALUES / 10), 201), (rows([1, 0.01, *VALUES], form="{:.2f}"), 202)],
)
def test_what_may_be_a_value_is_kept_with_a_warning(read, text, size):
    with pytest.warns(fk.AnalysisWarning, match="line 1 .* kept in the record"):
        assert read(text, dt=0.005).acceleration.size == size


@pytest.mark.parametrize("width", [1, 5])
@pytest.mark.parametrize(
    "values",
    [
        np.r_[0.9, VALUES],
        np.r_[1.0, VALUES],
        np.r_[1.0, 0.004321, VALUES],
        np.r_[1.0, np.zeros(50)],
        np.r_[1.0, 0.05, np.zeros(50)],
        np.round(np.cos(np.arange(100) / 5), 6),
        np.round(np.sin(0.01 * np.arange(1, 700)), 6),
        np.r_[250, np.round(600 * np.cos(np.arange(200) / 3))],
    ],
    ids=["large", "one", "one and small", "impulse", "pulse", "cosine", "sine from dt", "counts"],
)
def test_sound_beginnings_are_kept_in_silence(read, values, width):
    assert_array_equal(read(rows(values, width), dt=0.01).acceleration, values)


def test_a_first_row_of_columns_is_not_a_step_and_a_scale(read):
    values = np.r_[1, VALUES]
    assert_array_equal(read(rows(np.c_[0.01 * np.arange(1, 202), values].ravel(), 2)).acceleration, values)


def test_a_rising_pad_along_the_rows_is_not_a_time(read):
    values = np.round(np.r_[np.linspace(-1e-3, 1e-3, 2000), np.sin(np.arange(100) / 4)], 6)
    assert_array_equal(read(rows(values, 5), dt=0.01).acceleration, values)


@pytest.mark.parametrize(
    "line",
    [
        "#SampleRate(Hz): 200",
        "Sampling frequency = 0.2 kHz",
        "sample_rate_hz: 200",
        "fs = 200 Hz",
        "Recorded at 200 samples/sec",
        "SAMPLING INTERVAL (sec) : 0.005",
        "Time Increment (ms) : 5",
        "Corrected data at 0.005 sec intervals",
        "INTERVALO DE MUESTREO, C1-C6 (s) : /0.005/0.005/0.005",
        "DELTA T 0.005",
        "\u0394t = 0.005 s",
        "dt = 1/200",
        "dt = 0,005",
        "dt = 0.005 Ms = 6.9",
        "dt = 0.005 - 200 points",
        "Original sampling rate: 100 Hz\nSampling rate: 200 Hz",
        "NPTS= 200, DT= 5 MSEC",
    ],
)
def test_a_stated_step_is_used_and_checked(read, line):
    assert read(f"{line}\n{rows()}").dt == 0.005
    with pytest.raises(fk.RecordError, match=r"time step is 0\.005"):
        read(f"{line}\n{rows()}", dt=0.02)


@pytest.mark.parametrize(
    "line", ["Time interval: 0.5 to 30 s", "Sample time: 01:20:05", "Filter frequency: 25 Hz", "Width: 0.3"]
)
def test_other_numbers_are_not_a_step(read, line):
    assert read(f"{line}\n{rows()}", dt=0.02).dt == 0.02


def test_steps_that_disagree(read):
    text = "Sampling rate: 100 Hz\nSampling interval: 0.005 s\n" + rows()
    assert read(text, dt=0.005).dt == 0.005
    with pytest.raises(fk.RecordError, match="two time steps"):
        read(text)
    with pytest.warns(fk.AnalysisWarning, match=r"also states a time step of 0\.01; 0\.02 is used"):
        assert read("Sampling rate: 100 Hz\n" + rows(np.c_[0.02 * np.arange(200), VALUES].ravel(), 2)).dt == 0.02


@pytest.mark.parametrize(
    "header",
    [
        "#AmplitudeUnit:  gal. DCoffset(corr)",
        "Full scale (g): 2\nUNIDADES DE LOS DATOS : Gal (cm/s/s)\n---",
        "Units: cm/s^2\nPGA (g): 0.3\nacc (NS)",
        "Peak values in g: 0.3\nThe data are in cm/sec/sec",
        "Units: s, gals",
        "Units = cm s-2",
        "acc_cmps2",
        "acceleration\ncm/s2",
        "NPTS= 200, DT= 0.01 SEC, UNITS= GAL",
    ],
)
def test_stated_units_are_used_and_checked(read, header):
    assert read(f"{header}\n{rows()}", dt=0.01).units == "cm/s2"
    with pytest.raises(fk.RecordError, match="it is in cm/s2"):
        read(f"{header}\n{rows()}", dt=0.01, units="g")


@pytest.mark.parametrize(("units", "message"), [("mg", "in mg, not in g"), ("counts", "counts"), ("cm/s", "not a rec")])
def test_units_that_a_record_cannot_have(read, units, message):
    with pytest.raises(fk.RecordError, match=message):
        read(f"Units: {units}\nvalues\n{rows()}", dt=0.01, units="g")


@pytest.mark.parametrize("units", [None, "g", "m/s2", "cm/s2", "mm/s2", "in/s2", "ft/s2"])
def test_a_csv_keeps_the_units(tmp_path, units):
    record = fk.Record(VALUES, 0.005, units)
    record.to_csv(tmp_path / "a.csv")
    again = fk.read_record(tmp_path / "a.csv")
    assert_array_equal(again.acceleration, VALUES)
    assert (again.dt, again.units, list(record.table())) == (0.005, units, ["time", "acceleration"])


def csmip_v1(channel):
    return (
        f"Uncorrected Accelerogram Data\nChan  {channel}:  90 Deg\n    1  100 -999\n"
        "   200 Accelerogram points at 50 pts/sec in units of g.       Format: (8f9.6)\n"
        f"{rows(channel * VALUES, 8, '{:9.6f}')}/&  End of data\n"
    )


def cosmos(channel, kind="Corrected acceleration"):
    reals = np.full(100, -999.0)
    reals[33], reals[61] = 0.005, 20  # the step of the raw data in s, and of these data in ms
    return (
        f"{kind:26}(Format v01.20 with 13 text lines)\n"
        f" 100 Real-header values follow on  17 lines, Format= (6F13.6)\n{rows(reals, 6, '{:13.6f}')}"
        "    200  acceleration pts, approx    4 secs, units=cm/sec2(04),Format=(8F10.6)\n"
        f"{rows(channel * VALUES, 8, '{:10.6f}')}End-of-data\n"
    )


def geonet(channel):
    text = ["Corrected accelerogram X GNS Science", *[""] * 8, "Number of points   200    Duration 3.98 sec"]
    text += ["Instrument corrected data at 0.020 sec intervals", "", "Component N00E"]
    text += ["Acceleration:  peak      0.3 mm/s/s at   2.00 sec", "Velocity:", "Displacement:"]
    blocks = np.ones(100), channel * VALUES, VALUES / 2, VALUES / 3
    return "\n".join(text) + "\n" + "".join(rows(block, 10, "{:8.5f}") for block in blocks)


@pytest.mark.parametrize(("layout", "units"), [(csmip_v1, "g"), (cosmos, "cm/s2"), (geonet, "mm/s2")])
def test_formats_with_a_header_for_each_channel(read, layout, units):
    record = read(layout(1) + layout(2), channel=2)
    assert_allclose(record.acceleration, 2 * VALUES, rtol=0, atol=5.01e-6)  # GeoNet's are written with five decimals
    assert (record.dt, record.units) == (0.02, units)
    with pytest.raises(fk.RecordError, match="promises 200"):
        read("\n".join(layout(1).splitlines()[: -45 if layout is geonet else -5]))


def test_cosmos_velocity_is_refused(read):
    with pytest.raises(fk.RecordError, match="velocity"):
        read(cosmos(1, "Velocity data"))
