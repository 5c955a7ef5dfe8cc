"""A made-up earthquake, written out in each format as its publisher's programs would."""

import numpy as np

G, STEP, COUNT = 9.80665, 0.01, 400
TIMES = STEP * np.arange(COUNT)
# In m/s². It is the second derivative of a displacement that starts and ends at rest, so it does not drift.
MOTION = np.gradient(np.gradient(0.012 * np.sin(np.pi * TIMES / 4) ** 4 * np.sin(5 * np.pi * TIMES), STEP), STEP)


def wrapped(values, form, across):
    cells = [format(value, form) for value in values]
    return ["".join(cells[start : start + across]) for start in range(0, len(cells), across)]


def text(*parts):
    return "".join(f"{line}\n" for part in parts for line in ([part] if isinstance(part, str) else part))


def peer(values=MOTION, sizes="NPTS={:7d}, DT=   .0100 SEC,", kind="ACCELERATION TIME SERIES IN UNITS OF G"):
    heading = ["PEER NGA STRONG MOTION DATABASE RECORD", "Nowhere, 1/2/2003, <b>Quarry</b>, 90", kind]
    return text(heading, sizes.format(len(values)), wrapped(values / G, "15.7E", 5))


def smc(values=100 * MOTION, kind="2 CORRECTED ACCELEROGRAM", rate=100.0):
    heading = [kind, "*", "QRY", "     2003  01  02    0304 Nowhere", "*", "station = Quarry component=  90", *"*****"]
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[15:17], reals[1] = (2, len(values)), rate
    rows = [row.replace("E+0", "E+").replace("E-0", "E-") for row in wrapped(values, "11.4E", 8)]
    return text(heading, wrapped(integers, "10d", 8), wrapped(reals, "15.7E", 5), "| made", "| up", rows)


def csmip(line="{} points of {} data equally spaced at  .010 sec, in {}. (8f10.6)", form="10.6f", case=str):
    parts = []
    for number, scale in ((1, 30), (2, -15)):
        heading = ["Corrected accelerogram", "Station No. 1", "Quarry", f"Chan  {number}:  90 Deg"]
        parts += [*heading, "Peak acceleration =    82.584    cm/sec/sec  at   1.840   sec.", "    1  100    1"]
        for kind, unit, size in (("accel", "cm/sec2", scale), ("veloc", "cm/sec", 2), ("displ", "cm", 1)):
            parts += [line.format(COUNT, kind, unit), *wrapped(size * MOTION, form, 8)]
        parts.append(f"/&  ----------  End of data for channel  {number}  ----------")
    return case(text(parts))


def csmip_uncorrected():
    line = f" {COUNT} Accelerogram points at 100 pts/sec in units of g .      Format: (8f9.6)"
    return text("Uncorrected Accelerogram Data", "Chan  1: 360 Deg", line, wrapped(MOTION / G, "9.6f", 8), "/&")


def cosmos(kind="acceleration", unit="cm/sec2(04)"):
    reals, parts = [-999.0] * 100, []
    reals[33], reals[61] = 0.005, 10.0
    for number, scale in ((1, 100), (2, -50)):
        parts += ["Corrected acceleration    (Format v01.20 with 13 text lines)", *["Nowhere"] * 7]
        parts += [f"Sta Chan  {number}: 340 deg (Rcrdr Chan  {number})", *["Nowhere"] * 4]
        parts += [" 100 Integer-header values follow on  10 lines, Format= (10I8)", *wrapped([-999] * 100, "8d", 10)]
        parts += [" 100 Real-header values follow on  17 lines, Format= (6F13.6)", *wrapped(reals, "13.6f", 6)]
        parts += ['  1 Comment line(s) follow, each starting with a "|":', "| made up"]
        parts += [f"    {COUNT} {kind} pts, approx   4 secs, units={unit},Format=(10F8.3)"]
        parts += [*wrapped(scale * MOTION, "8.3f", 10), f"End-of-data for Chan  {number} acceleration"]
    return text(parts)


def esm(kind="ACCELERATION", unit="cm/s^2"):
    heading = ["EVENT_NAME: NOWHERE", "EVENT_DATE_YYYYMMDD: 20030102", "SAMPLING_INTERVAL_S: 0.010000"]
    heading += [f"NDATA: {COUNT}", "STREAM: HNE", f"UNITS: {unit}", f"DATA_TYPE: {kind}", "USER5: "]
    return text(heading, wrapped(100 * MOTION, ".6f", 1))


def knet(direction="E-W"):
    heading = ["Origin Time       2003/01/02 03:04:00", "Lat.              41.0", "Station Code      QRY001"]
    heading += ["Sampling Freq(Hz) 100Hz", "Duration Time(s)  4", f"Dir.              {direction}"]
    heading += ["Scale Factor      2000(gal)/8388608", "Memo.             "]
    counts = np.round(100 * MOTION * 8388608 / 2000).astype(int) - 11000
    return text(heading, wrapped(counts, "9d", 8))


def shake():
    heading = ['"Nowhere","init. vel:"," .307 c/s"', f'"Total No. of Points :",{COUNT},"@ DT =",.01']
    heading.append(f'"Peak Acceleration (g) =",{np.abs(MOTION).max() / G:.7f},"@ Time (sec) :",1.9')
    return text(heading, wrapped([*MOTION / G, *[0] * 8], "10.6f", 8))


def shake_cards():
    rows = (f"{row:72}{number:7d}" for number, row in enumerate(wrapped(MOTION / G, "9.6f", 8), 1))
    return text(f"  {COUNT}  .010  Nowhere, in units of g", rows)


def columns(heading="time (s),acceleration (m/s2)", row="{0:.2f},{1:.6e}", times=TIMES):
    return text([heading] if heading else [], (row.format(*own) for own in zip(times, MOTION, -MOTION / G)))
