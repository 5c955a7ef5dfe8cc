import numpy as np
import pytest

from sbfem_gui import InputError, Model, load, read_record, save
from sbfem_gui.files.records.reading import open_record
from sbfem_gui.model import limits
from tests import records
from tests.records import COUNT, MOTION, STEP, TIMES, G, columns, text, wrapped

OLD_V2 = "{} points of {} data equally spaced at  .010 sec.  (units: {})"
# The text, its format, and the factor on the motion in each channel.
COUNTED = {
    "peer": (records.peer(), "PEER AT2", [1]),
    "old peer": (records.peer(sizes="{}    0.0100    NPTS, DT"), "PEER AT2", [1]),
    "smc": (records.smc(), "USGS SMC", [1]),
    "uncorrected smc": (records.smc(kind="1 UNCORRECTED ACCELEROGRAM"), "USGS SMC", [1]),
    "csmip": (records.csmip(), "CSMIP V2", [0.3, -0.15]),
    "touching csmip": (records.csmip(form="010.6f"), "CSMIP V2", [0.3, -0.15]),
    "old csmip": (records.csmip(OLD_V2, "10.3f", str.upper), "CSMIP V2", [0.3, -0.15]),
    "oldest csmip": (records.csmip(OLD_V2[:-13], "10.3f", str.upper), "CSMIP V2", [0.3, -0.15]),
    "csmip v1": (records.csmip_uncorrected(), "CSMIP V1", [1]),
    "cosmos": (records.cosmos(), "COSMOS", [1, -0.5]),
    "esm": (records.esm(), "ESM", [1]),
    "knet": (records.knet(), "K-NET", [1]),
    "kiknet": (records.knet("4"), "KiK-net", [1]),
    "shake": (records.shake(), "SHAKE", [1]),
    "shake cards": (records.shake_cards(), "SHAKE", [1]),
    "count and step": (columns(f"Units: m/s2\n {COUNT}  0.01", "{0:g}   {1:.6E}"), "Plain columns", [1]),
}
PLAIN = {
    "commas": (columns(), [1]),
    "two channels": (columns("t,EW [m/s^2],NS [g]", "{0:.2f},{1},{2}"), [1, -1]),
    "semicolons": (columns("Zeit (s);a (m/s²)", "{0:.2f};{1:.6f}").replace(".", ","), [1]),
    "comments": (columns("# Nowhere 2003\n# time(s) acc(m/s2)", "{0:.2f} {1:.6f}") + "# end\n", [1]),
    "row of units": (columns("Time\tAcc\ns\tm/s2", "{0:.2f}\t{1:.6f}"), [1]),
    "milliseconds": (columns("time_ms,acc_g", "{0:.0f},{2:.7f}", 1000 * TIMES), [-1]),
    "with velocity": (columns("Time (s),Vel (cm/s),Acc (g)", "{0:.2f},{1},{2}"), [-1]),
    "count alone": (columns(f"Unit: m/s2\n{COUNT}", "{0:.2f} {1:.6f}"), [1]),
    "count over step": (columns(f"Unit: m/s2\n{COUNT}\n0.01", "{1:.6f}"), [1]),
    "pairs": (text("Unit: m/s2", wrapped(np.column_stack([TIMES, MOTION]).ravel(), "11.6f", 6)), [1]),
    "times last": (columns("acc（g）,time (s)", "{2:.7f},{0:.2f}"), [-1]),
    "late start": (columns(times=TIMES + 17.3), [1]),
    "one column": (columns("dt = 0.01 s\nacceleration (m/s2)", "{1:.6f}"), [1]),
    "one with commas": (columns("Sampling rate: 100 Hz\nUnit: m/s2", "{1:.6f}").replace(".", ","), [1]),
    "four wide": (columns("All values in g", "{0:.2f} {2:.7f} {2:.7f} {2:.7f}"), [-1, -1, -1]),
}


@pytest.fixture
def written(tmp_path):
    def write(content, encoding="utf-8"):
        (path := tmp_path / "record.dat").write_bytes(content.encode(encoding))
        return path

    return write


def assert_reads(path, factors):
    assert len(open_record(path).channels) == len(factors)
    for channel, factor in enumerate(factors, 1):
        signal = read_record(path, channel=channel)
        assert (signal.step, signal.of) == (STEP, "acceleration")
        np.testing.assert_allclose(signal.values, factor * MOTION, atol=1e-4)


@pytest.mark.parametrize("name", COUNTED)
def test_each_format_is_recognised_by_its_content(written, name):
    content, format_name, factors = COUNTED[name]
    assert open_record(written(content)).format == format_name
    assert_reads(written(content), factors)
    assert_reads(written(content.replace("\n", "\r\n").rstrip(), "utf-16"), factors)


@pytest.mark.parametrize("name", PLAIN)
def test_plain_columns_as_people_write_them(written, name):
    content, factors = PLAIN[name]
    assert_reads(written(content), factors)
    assert_reads(written(content.replace("\n", "\r\n").rstrip(), "utf-8-sig"), factors)


@pytest.mark.parametrize("name", COUNTED)
def test_a_file_cut_anywhere_is_refused_or_gives_whole_channels(written, name):
    content, _, factors = COUNTED[name]
    for length in [*range(0, len(content), len(content) // 60), *range(len(content) - 30, len(content))]:
        try:
            signal = read_record(written(content[:length]))
        except InputError as error:
            assert "record.dat" in str(error)
        else:
            np.testing.assert_allclose(signal.values, factors[0] * MOTION, atol=1e-4)
    with pytest.raises(InputError, match=r"line \d+.*truncated"):
        read_record(written(content[: int(0.7 * len(content))]))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (records.peer().replace("    400,", "    390,"), "line 4.*count of 390 values, but 400 follow"),
        (records.peer().replace(".0100", ".0000"), "line 4: the step must be positive"),
        (records.peer()[:-5], "line 84.*middle of a number"),
        (columns()[:-2], "line 401.*middle of a number"),
        (records.peer(kind="VELOCITY TIME SERIES IN UNITS OF CM/S"), "holds velocity.*AT2"),
        (records.peer(kind="DISPLACEMENT TIME HISTORY IN UNITS OF CM"), "holds displacement"),
        (records.peer(np.where(TIMES == 1, np.nan, MOTION)), 'line 25: "NAN" is not a finite number'),
        (records.smc(kind="3 VELOCITY"), "holds velocity"),
        (records.smc(np.where(TIMES == 1, 1.7e38, MOTION)), "line 42.*missing"),
        (records.cosmos(unit="counts (50)"), "raw counts"),
        (records.cosmos("velocity", "cm/sec (05)"), "holds velocity"),
        (records.esm("DISPLACEMENT", "cm"), "holds displacement"),
        (records.knet().replace("8388608", "0"), "line 7.*scale factor"),
        (columns("time (s),v (mm/s)"), "holds velocity"),
        (columns("period (s),psa (g)"), "holds a spectrum"),
        (columns(times=TIMES + STEP * (TIMES >= 2)), "line 202.*uneven.*1.99 to 2.01"),
        (columns("", "{0:.4f} {1}", TIMES + 0.002 * (TIMES == 1)), "line 101.*uneven"),
        (columns().replace("\n1.00,", "\n1.00,inf\n1.00,"), 'line 102: "inf"'),
        (columns().replace("\n1.00,", "\n1.00,,\n"), "line 102.*1 of 2 values"),
        (columns("dt = 0.02\nt,a (g)"), "0.01 s apart.*0.02 s"),
        (columns().replace("\n0.00,", "\nn/a,"), 'line 2: "n/a"'),
        ("", "is empty"),
        ("Dear colleague,\nhere is the record.\n", "not a record in a known format"),
        ("0.5\n", "only one value"),
    ],
    ids=lambda value: value if len(value) < 60 else "",
)
def test_refusals_name_the_cause(written, content, message):
    with pytest.raises(InputError, match=message):
        read_record(written(content), "g", step=STEP)


def test_what_a_file_does_not_state_is_asked_for(written):
    path = written(columns("PGA = 0.3 g", "{1:.6f}").replace("0.3 g", "7 g"))
    with pytest.raises(InputError, match="its unit or its step"):
        read_record(path)
    with pytest.raises(InputError, match="no unit of acceleration"):
        read_record(path, "cm/s", step=0.02)
    signal = read_record(path, "gal", step=0.02)
    assert signal.step == 0.02
    np.testing.assert_allclose(signal.values, MOTION / 100, atol=1e-8)
    with pytest.raises(InputError, match="its unit"):
        read_record(written(columns("time (s),acc (g/10)")))


def test_what_a_file_states_counts_with_a_warning(written):
    with pytest.warns(UserWarning, match="states the unit g"):
        signal = read_record(written(records.peer()), "cm/s2")
    np.testing.assert_allclose(signal.values, MOTION, atol=1e-6)
    with pytest.raises(InputError, match="only channel 1"):
        read_record(written(records.peer()), channel=0)


@pytest.mark.parametrize("form", ["{0:.3f},{1}", "{0:.5g},{1}", "{0:.3e},{1}"])
def test_times_may_be_rounded_in_print(written, form):
    assert read_record(written(columns(row=form, times=np.arange(COUNT) / 128))).step == 1 / 128


def test_digitised_film_is_interpolated_and_says_so(written):
    times = np.cumsum([0, *[0.012, 0.016] * 50])
    path = written(records.smc(np.column_stack([times, 50 * times]).ravel(), "1 UNCORRECTED ACCELEROGRAM", 1.7e38))
    with pytest.warns(UserWarning, match="uneven times"):
        signal = read_record(path)
    np.testing.assert_allclose(signal.values, 0.5 * 0.01 * np.arange(141), atol=1e-4)


def test_values_without_a_heading_run_on_from_line_to_line(written):
    with pytest.warns(UserWarning, match="line by line"):
        signal = read_record(written(text(wrapped(MOTION / G, "15.6E", 7))), "g", step=STEP)
    np.testing.assert_allclose(signal.values, MOTION, atol=1e-5)


def test_a_long_record_is_saved_and_opened_and_one_too_long_is_refused(written, tmp_path):
    signal = read_record(written("0.25\n-0.5\n" * 300_000), "m/s2", step=0.001)
    save(Model(signal=signal), tmp_path / "long.sbfem")
    assert load(tmp_path / "long.sbfem").signal.values == (0.25, -0.5) * 300_000
    with pytest.raises(InputError, match="the limit is 1,000,000"):
        read_record(written("1\n" * (limits.SAMPLES + 1)), "g", step=0.001)
