import csv
import re
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from seisflow.errors import InputError, SeisflowWarning
from seisflow.motions.motion import Motion
from seisflow.motions.reading import MAX_BYTES, read_record
from seisflow.motions.writing import write_record

STEPS = np.arange(200)
WAVE = (0.25 * np.sin(0.21 * STEPS + 1) * np.exp(-STEPS / 90)).round(4)
OTHER = (0.1 * np.cos(0.13 * STEPS)).round(4)


def rows(values, width, style):
    return ["".join(format(v, style) for v in values[i : i + width]) for i in range(0, len(values), width)]


def at2(g, size="NPTS= {:6d}, DT=   .0100 SEC,"):
    title = ["PEER NGA STRONG MOTION DATABASE RECORD", "Made, Up-01, 1/2/1999, Depot, 90"]
    return [*title, "ACCELERATION TIME SERIES IN UNITS OF G", size.format(len(g)), *rows(g, 5, "15.7E")]


def dyna(g):
    header = ["EVENT_DATE_YYYYMMDD: 19990102", "SAMPLING_INTERVAL_S: 0.01", f"NDATA: {len(g)}", "STREAM: HNE"]
    return [*header, "UNITS: cm/s^2", "DATA_TYPE: ACCELERATION", "USER1:", *rows(981 * g, 1, ".6f")]


def afad(g):
    header = ["STRONG GROUND MOTION RECORDS OF TURKIYE", "PLACE : MUĞLA", f"NUMBER OF DATA : {len(g)}"]
    header += ["SAMPLING INTERVAL (sec) : 0.01", "RAW PGA VALUES (gal) : 1", "   N-S   E-W   U-D"]
    return header + rows(981 * np.outer(g, [1, 0.5, 0.25]).ravel(), 3, "14.6f")


def csmip(g):
    header = ["Corrected accelerogram   1-2-3   Chan  1:  90 Deg", "from", "Made up", "Jan 2, 1999"]
    size = f" {len(g)} points of %s data equally spaced at  .010 sec, in cm/sec2. (8f10.6)"
    full_width = rows(981 * g, 8, "10.5f")
    return [*header, size % "accel", *full_width, size % "veloc", *rows(g, 8, "10.6f"), "/&  End of data"]


def knet(g):
    header = ["Origin Time       1999/01/02 03:04:00", "Lat.              41.0", "Sampling Freq(Hz) 100Hz"]
    header += [
        f"Duration Time(s)  {len(g) / 100}",
        "Dir.              E-W",
        "Scale Factor      981(gal)/1000000",
    ]
    return [*header, "Memo.", *rows(np.round(1e6 * g).astype(int) - 12000, 8, "9d")]


def smc(g):
    integers, reals = np.full(48, -32768), np.full(50, 1.7e38)
    integers[[12, 13, 15, 16]], reals[1] = (90, 360, 1, len(g)), 100
    text = ["2 CORRECTED ACCELEROGRAM", *["*"] * 10]
    return [*text, *rows(integers, 8, "10d"), *rows(reals, 5, "15.7E"), "| note", *rows(981 * g, 6, "13.6E")]


def smc_touching(g):
    return [*smc(g)[:28], *(row.replace(" -", "-") for row in rows(981 * g, 6, "14.6E"))]


def table(g):
    return ["Made up", "time (s),acc (g)", *(f"{i / 100:.2f},{value:.7E}" for i, value in enumerate(g))]


def at2_west1(g):
    return at2(g, "{}    0.0100    NPTS, DT")


def at2_filtered(g):
    return at2(g, "NPTS= {}, DT= .0100 SEC,   0 POLE @    40.00000 HZ")


FORMATS = [at2, at2_west1, at2_filtered, dyna, afad, csmip, knet, smc_touching, table]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("records") / "record.dat"

    def read_lines(lines, encoding="utf-8", end="\n", **options):
        path.write_bytes(lines if isinstance(lines, bytes) else (end.join(lines) + end).encode(encoding))
        return read_record(path, **options)

    return read_lines


def expected(layout, g):
    return g - g.mean() if layout is knet else g


@pytest.mark.parametrize("layout", FORMATS)
@given(
    values=st.lists(st.integers(-9999, 9999), min_size=4, max_size=60),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1254"]),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_every_format_round_trips_in_any_encoding(read, layout, values, encoding, end):
    g = np.array([2000, -2000, *values]) / 1e4
    motion = read(layout(g), encoding, end)[0]
    assert motion.dt == pytest.approx(0.01)
    assert motion.acceleration == pytest.approx(expected(layout, g), abs=1e-6)


@pytest.mark.parametrize("file_format", ["at2", "text"])
@given(
    values=st.lists(st.floats(-2, 2), min_size=2, max_size=40),
    dt=st.sampled_from([0.0025, 0.02, 1 / 256, 1 / 300]),
    event=st.text(max_size=20),
    artificial=st.booleans(),
)
def test_written_records_read_back(tmp_path_factory, file_format, values, dt, event, artificial):
    motion = Motion("a", dt, np.array([0.1, -0.1, *values]), event.replace("\0", ""), artificial=artificial)
    path = tmp_path_factory.getbasetemp() / "written"
    write_record(motion, path, file_format)
    (back,) = read_record(path)
    assert (back.dt, back.artificial) == (pytest.approx(dt, rel=1e-8), artificial)
    assert back.acceleration == pytest.approx(motion.acceleration, rel=1e-7)


@pytest.mark.parametrize("layout", FORMATS[:-1])
@given(share=st.floats(0, 1))
def test_cut_off_file_is_refused_unless_nothing_that_matters_is_lost(read, layout, share):
    content = "\n".join(layout(WAVE)).encode()
    for length in (int(share * len(content)), len(content) - int(share * 15)):
        try:
            motion = read(content[:length])[0]
        except InputError:
            continue
        assert motion.acceleration[:-1] == pytest.approx(expected(layout, WAVE)[:-1], abs=1e-3)
        assert abs(motion.acceleration[-1]) < 5 * abs(WAVE[-21:]).max()


@pytest.mark.parametrize("layout", FORMATS)
@settings(max_examples=80)
@given(share=st.floats(0, 1), lost=st.integers(0, 40), junk=st.binary(max_size=8))
def test_garbled_file_gives_a_record_or_a_message(read, layout, share, lost, junk):
    content = "\n".join(layout(WAVE)).encode()
    place = int(share**3 * len(content))
    try:
        with warnings.catch_warnings(action="ignore", category=SeisflowWarning):
            motions = read(content[:place] + junk + content[place + lost :])
    except InputError as error:
        assert "record.dat" in str(error)
    else:
        assert layout is table or motions[0].npts == WAVE.size


def timed(separator=",", style=".4f"):
    return [f"{i / 100:.2f}{separator}{value:{style}}" for i, value in enumerate(WAVE)]


def commas(lines):
    return [line.replace(".", ",") for line in lines]


@pytest.mark.parametrize(
    "lines",
    [
        timed(),
        timed("\t"),
        timed(", "),
        commas(timed(";")),
        commas(timed("\t")),
        commas(timed("  ", ".4E")),
        [f'"{line}"' for line in commas(timed('","'))],
        [line.replace("E", "D") for line in timed(" ", ".4E")],
        [line.replace("E", "") for line in timed(" ", ".4E")],
        [line.replace("-", "−") for line in timed()],
        [f"{i},{line},," for i, line in enumerate(timed(), 1)],
        [",".join(line.split(",")[::-1]) for line in timed()],
        [
            "Düzce 1999-11-12",
            "Shear wave velocity 300 m/s",
            "",
            "zaman;ivme",
            *commas(timed(";")),
            ";",
            "END",
        ],
        ["time (ms),acc", *(f"{10 * i},{value}" for i, value in enumerate(WAVE))],
        ["dt = 0,01 s", *commas(rows(WAVE, 1, ".4f"))],
        ["Time step (s): 0.01", *rows(WAVE, 7, "9.4f")],
        ["dt=0.01", *(row.replace(" -", "-") for row in rows(WAVE, 8, "8.4f"))],
    ],
)
def test_plain_tables_as_people_save_them(read, lines):
    (motion,) = read(lines, units="g")
    assert motion.dt == pytest.approx(0.01)
    assert motion.acceleration == pytest.approx(WAVE)


@pytest.mark.parametrize(
    ("header", "per_g"),
    [
        (["t,acc (cm/s²)"], 981),
        (["time_s,accel_m/s2"], 9.81),
        (["Time,Acceleration", "s,gal"], 981),
        (["Units: in/sec/sec"], 9.81 / 0.0254),
        (["t [s],a [mg]"], 1000),
    ],
)
def test_units_in_a_header_are_used(read, header, per_g):
    (motion,) = read([*header, *(f"{i / 100},{value * per_g}" for i, value in enumerate(WAVE))])
    assert motion.acceleration == pytest.approx(WAVE)


def test_columns_without_time_are_told_from_wrapped_rows(read):
    first, second = read(rows(np.column_stack([WAVE, OTHER]).ravel(), 2, "9.4f"), dt=0.01, units="g")
    assert (list(first.acceleration), list(second.acceleration)) == (list(WAVE), list(OTHER))
    assert list(read(rows(WAVE, 2, "9.4f"), dt=0.01, units="g")[0].acceleration) == list(WAVE)


def test_unclear_layout_is_asked_for(read):
    noise = rows(np.random.default_rng(0).normal(0, 0.1, 600), 3, "9.4f")
    with pytest.raises(InputError, match="--layout"):
        read(noise, dt=0.01, units="g")
    assert [m.npts for m in read(noise, dt=0.01, units="g", layout="columns")] == [200] * 3
    assert [m.npts for m in read(noise, dt=0.01, units="g", layout="rows")] == [600]


def test_unnamed_velocity_column_is_not_taken_for_a_component(read):
    lines = [f"{line},{speed}" for line, speed in zip(timed(), np.cumsum(WAVE) * 9.81, strict=True)]
    with pytest.warns(SeisflowWarning, match="left out the velocity"):
        (motion,) = read(lines, units="g")
    assert motion.acceleration == pytest.approx(WAVE)


def test_rounded_times_are_even(read):
    (motion,) = read([f"{i / 256:.3f} {value}" for i, value in enumerate(WAVE)], units="g")
    assert motion.dt == pytest.approx(1 / 256, rel=1e-3)


def test_header_metadata(read):
    (motion,) = read(at2(WAVE))
    assert (motion.event, motion.station, motion.component) == ("Made, Up-01 1999", "Depot", "90")
    assert [(m.component, m.vertical) for m in read(afad(WAVE))] == [
        ("N-S", False),
        ("E-W", False),
        ("U-D", True),
    ]


def swapped(lines, old, new):
    return [line.replace(old, new) for line in lines]


@pytest.mark.parametrize(
    ("lines", "options", "cause"),
    [
        (rows(WAVE, 1, ".4f"), {}, "--dt .* and --units"),
        (timed(), {}, "does not state its units"),
        (timed(), {"units": "furlongs"}, "not a unit of acceleration"),
        (rows(WAVE, 1, ".4f"), {"dt": 5, "units": "g"}, "in seconds"),
        (at2(WAVE), {"dt": 0.02}, "time step is 0.01 s"),
        (at2(WAVE), {"units": "gal"}, "is in g"),
        (at2(WAVE)[:-1], {}, "200 points but the file holds 195"),
        ([*dyna(WAVE), "0.1"], {}, "200 points but the file holds 201"),
        (swapped(at2(WAVE), "ACCELERATION", "VELOCITY"), {}, "holds velocity"),
        (swapped(dyna(WAVE), "cm/s^2", "cm/s"), {}, "holds velocity"),
        (swapped(smc(WAVE), "2 CORRECTED ACCELEROGRAM", "4 DISPLACEMENT"), {}, "holds displacement"),
        (["time,velocity (cm/s)", *timed()], {"units": "g"}, "holds velocity"),
        (["period_s,psa_g", *timed()], {}, "holds a spectrum"),
        (timed()[:50] + timed()[51:], {"units": "g"}, "uneven: the step after t = 0.49"),
        ([*timed()[:9], "0.09,nan", *timed()[10:]], {"units": "g"}, "line 10: 'nan'"),
        ([*timed()[:9], "0.09,", *timed()[10:]], {"units": "g"}, "line 10: 1 values"),
        (["0.00,#N/A", *timed()[1:]], {"units": "g"}, "line 1: '#N/A'"),
        (["n/a", *rows(WAVE, 1, ".4f")], {"units": "g", "dt": 0.01}, "line 1: 'n/a'"),
        (["250 0.01", *rows(WAVE, 1, ".4f")], {"units": "g", "dt": 0.01}, "not the count of the 200 rows"),
        (["Dear colleague,", "the records follow."], {}, "not a record"),
        ([""], {}, "is empty"),
    ],
)
def test_refusals_name_the_cause(read, lines, options, cause):
    with pytest.raises(InputError, match=cause):
        read(lines, **options)


def test_file_cut_inside_its_last_exponent_is_refused(read):
    with pytest.raises(InputError, match="cut off inside its last number"):
        read("\n".join(at2(WAVE)).encode()[:-1])


def test_implausible_pga_draws_a_warning(read):
    with pytest.warns(SeisflowWarning, match="implausible"):
        read(rows(981 * WAVE, 1, ".3f"), dt=0.01, units="g")


def test_size_limit(read):
    with pytest.raises(InputError, match="limit of 16 MB"):
        read(b"0.1\n" * (MAX_BYTES // 4 + 1))
    with pytest.raises(InputError, match="limit of 1000000 rows"):
        read(b"0\n" * 2_000_000)


def test_real_files_give_their_listed_values(shared):
    folder = shared / "records/formats"
    listed = csv.DictReader((folder / "SOURCES.tsv").read_text("utf-8").splitlines(), delimiter="\t")
    series = [row for row in listed if row["npts"] != "n/a"]
    assert len(series) >= 16
    for row in series:
        if row["PGA_g"].startswith("n/a"):
            with pytest.raises(InputError, match="not acceleration"):
                read_record(folder / row["file"])
            continue
        needs = {"units": "g"} if "no header" in row["format"] else {}
        if needs and "t,a" not in row["format"]:
            needs["dt"] = float(row["dt"])
        motions = read_record(folder / row["file"], **needs)
        # The list converts with g = 9.80665, and seisflow with 9.81.
        listed_g = 1.0 if row["units"] == "g" else 9.81 / 9.80665
        pgas = [float(value) for value in re.findall(r"\d\.\d+", row["PGA_g"])]
        assert [m.pga * listed_g for m in motions] == pytest.approx(pgas, abs=6e-6), row["file"]
        assert {m.npts for m in motions} == {int(count) for count in row["npts"].split("/")}
        assert {m.dt for m in motions} == {float(row["dt"])}
