import numpy as np
import pytest
from frames import real_record
from numpy.testing import assert_allclose

import fekernel as fk

VALUES = np.round(0.3 * np.sin(0.3 * np.arange(23)) - 0.01, 5)
PAIRS = list(zip(0.02 * np.arange(23), VALUES, strict=True))


def rows(width=5, form="{:15.7E}", values=VALUES):
    return "".join("".join(map(form.format, values[i : i + width])) + "\n" for i in range(0, len(values), width))


def peer(count_line="NPTS=   23, DT=   .0200 SEC,", body=None, kind="ACCELERATION TIME SERIES IN UNITS OF G"):
    return f"PEER NGA STRONG MOTION DATABASE RECORD\nSomewhere, 1/2/1990, 90\n{kind}\n{count_line}\n{body or rows()}"


def table(form="{:.2f},{:.5f}", header="time,acc (g)\n", start=0):
    return header + "".join(form.format(start + t, a) + "\n" for t, a in PAIRS)


def csmip(channels=2):
    blocks = [
        f"CORRECTED ACCELEROGRAM  CHAN  {k}\nA QUAKE\n    1    2\n"
        + "".join(
            f"   23 POINTS OF {kind} DATA EQUALLY SPACED AT  .020 SEC.  (UNITS: {unit})\n"
            + rows(8, "{:10.3f}", scale * VALUES)
            for kind, unit, scale in [("ACCEL", "CM/SEC/SEC", 1e5 * k), ("VELOC", "CM/SEC", 1)]
        )
        + "/&  END OF DATA\n"
        for k in range(1, channels + 1)
    ]
    return "".join(blocks)


def knet(seconds=2, peak="4.000"):
    fields = {"Origin Time": "2020/01/01 00:00:00", "Station Code": "ABC001", "Sampling Freq(Hz)": "10Hz"}
    fields |= {
        "Duration Time(s)": seconds,
        "Dir.": "N-S",
        "Scale Factor": "2000(gal)/500",
        "Max. Acc. (gal)": peak,
        "Memo.": "",
    }
    return "".join(f"{key:18}{value}\n" for key, value in fields.items()) + rows(8, "{:8d} ", [6, 8] * 10)


def esm(kind="ACCELERATION", count=23):
    fields = {"EVENT_NAME": "A QUAKE", "SAMPLING_INTERVAL_S": "0.020000", "NDATA": count, "UNITS": "cm/s^2"}
    fields |= {"HEADER_FORMAT": "DYNA 1.2", "DATA_TYPE": kind, "USER5": ""}
    return "".join(f"{key}: {value}\n" for key, value in fields.items()) + rows(1, "{:.6f}")


def smc(first="2 CORRECTED ACCELEROGRAM", rate=50):
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[15], integers[16], reals[1] = 2, 23, rate
    header = first + "\n" + "*\n" * 10 + rows(8, "{:10d}", integers) + rows(5, "{:15.7E}", reals) + "| 1 2\n|\n"
    return header + rows(8, "{:11.4E}").replace("E-0", "E-").replace("E+0", "E+")


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "record").write_bytes(text.encode(encoding))
        return fk.read_record(tmp_path / "record", **options)

    return read


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (peer(), {}),
        (peer("23    0.0200    NPTS, DT"), {"dt": 0.02, "units": "G"}),
        (peer(kind="ACCELERATION TIME HISTORY IN UNITS OF G. FILTER POINTS: HP=0.2 Hz LP=15.0 Hz"), {}),
        (peer(body=rows(values=[*VALUES, 0, 0]) + "\nEnd of data\n"), {}),
        (peer(body=rows().replace("E", "D").replace("  -", "-").replace(" -", "-")), {}),
        (peer().replace("\n", "\r\n"), {"encoding": "utf-16"}),
        (table(), {"encoding": "utf-8-sig"}),
        (table(start=5), {"encoding": "utf-16-be"}),
        (table(header="S\xe9isme\n\nt (s),a [g]\n") + "\nend\n", {"encoding": "cp1252"}),
        (table("{:.2f};{:.5f}", "t;a (g)\n").replace(".", ","), {}),
        (table("{:.2f}\t{:.5f}", "").replace(".", ","), {"units": "g"}),
        (table("{:.2f},ELC 9,{:.5f}", "time,station,a (g)\n"), {}),
        (table('"{:.2f}","{:.5f}"'), {}),
        (table("{1:.5f} {0:.2f}", "acc(g) time(s)\n"), {}),
        (table("{:.2f},7,{:.5f}", "time,ns (gal),ew (g)\n"), {"channel": 2}),
        (table("{1:.5f}", ""), {"dt": 0.02, "units": "g"}),
        (table("{1:.5f}", "# dt = 0.02 s, units: g\n").replace("\n", "\r"), {}),
        (table("{1:.5f}", "").replace(".", ","), {"dt": 0.02, "units": "g"}),
        (rows(), {"dt": 0.02, "units": "g"}),
        (table("{1:.5f}", "Station KOBE_G\ndt = 20 msec\nacc (g)\n"), {}),
        (table("{:.2f} {:.5f}", "Northridge 1994\n"), {"units": "g"}),
        (rows(8, values=np.ravel(PAIRS)), {"units": "g"}),
        (rows(2), {"dt": 0.02, "units": "g"}),
        (rows(23, values=np.ravel(PAIRS, "F")), {"units": "g"}),
        *[
            (f"{heading},acc (g)\n" + "".join(f"{t / unit:.9g},{a}\n" for t, a in PAIRS), {})
            for heading, unit in [("time in ms", 1e-3), ("timeMs", 1e-3), ("t [us]", 1e-6)]
        ],
    ],
)
def test_forms_of_one_record(read, text, options):
    record = read(text, **options)
    assert_allclose(record.acceleration, VALUES, rtol=1e-15)
    assert (record.dt, record.units) == (0.02, "g")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", {}, "no rows of numbers"),
        ("PK\0\1\2\3" * 9, {}, "not a text file"),
        (rows(), {}, "pass dt"),
        (peer(), {"dt": 0.01}, "time step is 0.02"),
        (peer(), {"units": "m/s2"}, "it is in g"),
        (peer(), {"units": "furlongs"}, "units must be"),
        (peer(body=rows(values=VALUES[:-1])), {}, "line 4 promises 23 values, but the file has 22"),
        (peer(body=rows(values=[*VALUES, 1])), {}, "has 24"),
        (peer(body=rows(values=[np.nan, *VALUES[1:]])), {}, "line 5: 'NAN'"),
        (peer("NPTS= 23, DT= 0.0"), {}, "dt must be positive"),
        (peer(kind="VELOCITY TIME SERIES IN UNITS OF CM/S"), {}, "velocity"),
        (table().replace("0.10,", "0.11,"), {}, "line [78]: the time goes"),
        (table() + "0.46,NaN\n", {}, "line 25"),
        (table().replace("0.00,", "about 0,"), {}, "line 2"),
        (table("{0:.2f}", ""), {"dt": 1}, "like a time"),
        (table("{1:.5f}", "dt = 2*0.01\n"), {}, "pass dt"),
        (table("{1:.5f}", "23\n0.02\n"), {"dt": 1}, "time step is 0.02"),
        (table("{1:.5f}", "NPTS = 46\nby hand\n"), {"dt": 1}, "promises 46"),
        (table("{1:.5f}", "Velocity (cm/s)\n"), {"dt": 1}, "not an acceleration"),
        (table(header="time,v (cm/s)\n"), {}, "not an acceleration"),
        (table(header="Period (s),Sa (g)\n"), {}, "a spectrum"),
        (table(header="time,acc (mg)\n"), {"units": "g"}, "is not in g"),
        (table("{1:.5f}", "1940\n"), {"dt": 1}, "line 1 looks like a title"),
        ("0.02\n" + rows(1, values=VALUES[:15] / 100), {"dt": 0.02}, "line 1 looks like the time step"),
        ("about " + rows(1, "{:.5f}"), {"dt": 0.02}, "line 1: 'about'"),
        (rows(1) + '""\n' + rows(1), {"dt": 1}, "line 24"),
        ("".join(f"{1000 * t:.0f} {a}\n" for t, a in PAIRS), {}, "cannot be seconds"),
        (peer()[:-6], {}, "line 9 is cut off"),
        (rows(), {"dt": 1, "channel": 1}, "along the rows"),
        (csmip(), {"channel": 3}, "no channel 3"),
        (csmip().replace("23 POINTS OF ACCEL", "24 POINTS OF ACCEL"), {}, "line 4 promises 24"),
        (csmip().replace("   23 POINTS", "x  23 POINTS", 1), {}, "line 4 should begin"),
        (knet(seconds=3), {}, "promises 30"),
        (knet(peak="9.000"), {}, "peak"),
        (esm("VELOCITY"), {}, "velocity"),
        (esm(count=20), {}, "line 3 promises 20"),
        (smc("3 VELOCITY"), {}, "velocity"),
        (smc(rate=1.7e38), {}, "uneven"),
        (rows(1) + "1e308\n", {"dt": 1}, "line 24: a number is too large"),
        (knet().replace("       6", "   1e999", 1), {}, "line 9: a number is too large"),
        (table() + "0.46\n", {}, "line 25"),
        (table().replace("0.10,", "oops\n0.10,"), {}, "line 7"),
        (table("{:.2f},7,{:.5f}", "time,ns,ew\n"), {}, r"2 columns of values \(ns, ew\)"),
        (table("{1:.5f} 3.5 -2.5", ""), {"dt": 1}, "3 columns"),
        (table("{1:.5f}", "22\n"), {"dt": 1}, "line 1 looks like a count"),
    ],
)
def test_doubt_is_an_error(read, text, options, message):
    with pytest.raises(fk.RecordError, match=f"record: .*{message}"):
        read(text, **options)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\n\n"])
@pytest.mark.parametrize(
    ("text", "options", "values", "dt"),
    [
        (csmip(), {}, 1e5 * VALUES, 0.02),
        (csmip(), {"channel": 2}, 2e5 * VALUES, 0.02),
        (knet(), {}, [-4, 4] * 10, 0.1),
        (esm(), {}, VALUES, 0.02),
        (smc(), {}, VALUES, 0.02),
    ],
    ids=["csmip", "second channel", "knet", "esm", "smc"],
)
def test_the_formats_of_the_networks(read, text, options, values, dt, ending):
    record = read(text.replace("\n", ending), **options)
    assert_allclose(record.acceleration, values, rtol=1e-14)
    assert (record.dt, record.units) == (dt, "cm/s2")


def test_missing_and_oversized_files(tmp_path):
    with pytest.raises(fk.RecordError, match="no such file"):
        fk.read_record(tmp_path / "absent")
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(33_000_000)
    with pytest.raises(fk.RecordError, match="32 MB"):
        fk.read_record(tmp_path / "huge")


def test_units_are_kept_converted_or_asked_for(read):
    record = read(table(header="time,a (cm/s\xb2)\n"))
    assert record.units == "cm/s2"
    assert_allclose(record.to("g").acceleration, VALUES / 980.665)
    for header in ("t,acc (10^-3 m/s2)\n", "t,acc (\xb5m/s2)\n", "Peak (g): high\nt,acc (mg)\n", "Station KOBE_G\n"):
        assert read(table(header=header)).units is None
    unknown = read(table(header=""))
    assert unknown.units is None
    with pytest.raises(fk.RecordError, match="units"):
        fk.Loading().ground_motion(unknown, "ux", g=9.81)


@pytest.mark.parametrize(
    ("name", "size", "dt", "peak"),
    [
        ("elcentro_chopra.csv", 1560, 0.02, 0.31882),
        ("sanFernando_pacoidaDam_1971/RSN77_SFERN_PUL164-hor1.AT2", 4172, 0.01, 1.219037),
    ],
)
def test_real_records(name, size, dt, peak):
    record = fk.read_record(real_record(name))
    assert (record.acceleration.size, record.dt, record.units, abs(record.acceleration).max()) == (size, dt, "g", peak)


def test_rounded_times_and_a_title_with_a_word_for_each_column(read):
    assert read("".join(f"{k / 256:.3f},1\n" for k in range(2561))).dt == 1 / 256
    smooth = np.sin(np.arange(200) / 20)
    assert_allclose(read("My record for job A\n" + rows(values=smooth), dt=1).acceleration, smooth, atol=1e-7)
