"""A borehole's table gives the profile that its author meant, or a refusal."""

from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbfem_gui import Curves, InputError
from sbfem_gui.files.profiles.reading import Assumed, read_profile
from sbfem_gui.files.profiles.roles import ROLES, guess_roles
from sbfem_gui.files.tables.reading import parse_table, read_table
from sbfem_gui.model import limits

FOOT, POUND, GRAVITY = 0.3048, 0.45359237, 9.80665


def read(text, roles=None, **assumed):
    table = parse_table(text, "p.csv") if isinstance(text, str) else text
    strata, notes = read_profile(table, roles.split(",") if roles else guess_roles(table), Assumed(**assumed))
    return strata, " ".join(notes)


def layers(strata):
    return [(stratum.thickness, stratum.material.given["shear_speed"]) for stratum in strata]


@pytest.mark.parametrize(
    "text",
    [
        "h,Vs\n2.5,120\n6,280\n0,800",
        "Layer\tThickness (m)\tShear wave velocity (Vs)\n1\t2.5\t120\n2\t6\t280\n3\t\t800",
        "#\tThickness\tVs\tRemarks\n1\t2.5\t120\n2\t6\t280\n3\t∞\t800",
        "# h Vs\n2.5 120\n6 280\ninf 800",
        "# Thickness and Vs of the site\nh Vs\n2.5 120\n6 280\n- 800",
        "Bohrung 3\nx;4500;y;5600\nBodenart;Mächtigkeit [m];cs [m/s]\nTon;2,5;120\nKies;6;280\nMittelsand;Halbraum;800",
        "Couche;de;à;Vitesse des ondes S (m/s)\nArgile;0;2,5;120\nSable;2,5;8,5;280\nRoche;8,5;;800",
        "von;bis;Scherwellengeschwindigkeit\nm u. GOK;m u. GOK;m/s\n0;2,5;120\n2,5;8,5;280\n8,5;8,5;800",
        "Depth (m bgl),Vs\n0,120\n2.5,280\n8.5,800",
        "Depth,Vs\n2.5,120\n8.5,280\n>8.5,800",
        "z,Vs\n0,120\n-2.5,280\n-8.5,800",
        "z,Vs\n-2.5,120\n-8.5,280\n0,800",
        "Depth (m),Vs\n0 - 2.5,120\n2.5–8.5,280\n> 8.5,800",
        "Depth (cm),,Vs\nfrom,to,\n0,250,120\n250,850,280\n850,,800",
        "Depth,,Vs\n0,2.5,120\n2.5,8.5,280\n8.5,-,800",
        "Thickness,Shear velocity\nh,Vs\ncm,km/s\n250,0.12\n600,0.28\nhalf-space,0.8",
        "h (cm),Vs (km/s)\n2.5 m,120 m/s\n600,0.28\n,0.8",
        "Units: cm, km/s\nh,Vs\n250,0.12\n600,0.28\n0,0.8",
        "Depth to top,Depth to base,Thickness,Vs\n0,2.5,2.5,120\n2.5,8.5,6,280\n8.5,,,800",
        "Soil,h,Vs\nClay,2.5,120\nSand,6,280\nRock,21.5,800\nVs30,,423\nTotal thickness,30",
        "2.5\t120\n6\t280\n0\t800",
        "0 2.5 120\n2.5 8.5 280\n8.5 30 800",
    ],
)
def test_one_profile_as_people_write_it(text):
    assert layers(read(text)[0]) == [(2.5, 120), (6, 280), (None, 800)]


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        ("No,Soil,d,Cs,Vp,ν,ρ,D\n"
        "1,Clay,2,120,400,0.45,1.8,3", ",name,thickness,shear_speed,pressure_speed,poisson,tonnes,percent"),
        ("Layer,H,V_s,nu,γ,ξ\n1,2,120,0.3,18,0.03", ",thickness,shear_speed,poisson,unit_weight,damping"),
        ("h,Vs,Poisson's ratio (ν),Unit weight pcf,Damping (%)\n"
        "2,120,0.3,115,0.2", "thickness,shear_speed,poisson,unit_weight,percent"),
        ("Water depth,Top level,h,Vs30,Vs,Dry density,γ',γ eff\n"
        "1,99,2,300,120,1500,9,9", ",,thickness,,shear_speed,,,"),
        ("h,Vs,Vs,Cs (kPa)\n2,120,140,50", "thickness,,,"),
        ("h,Vs,γ,rho\n2,120,18,1835", "thickness,shear_speed,,density"),
        ("Layer,Soil type,h,Vs,Remarks\nL1,Clay,2,120,very wet", ",name,thickness,shear_speed,"),
        ("3\t140\t0.03\t1500\t1\n12\t260\t0.02\t1950\t2\n7\t900\t0.01\t2200\t3\n"
        "0\t1300\t0.01\t2300\t0", "thickness,shear_speed,damping,density,"),
        ("5 400 180 1800\n0 3000 900 2200", "thickness,pressure_speed,shear_speed,density"),
        ("1,Clay,4,120,0.45,1.8\n2,Sand,3,250,0.3,1.9", ",name,thickness,shear_speed,poisson,tonnes"),
        ("4,4,120\n3,7,250\n5,12,300", "thickness,base,shear_speed"),
        ("2,120\n5,200\n9,300", ",shear_speed"),
        ("4,120,1500,1800\n0,300,1700,1900", "thickness,shear_speed,,"),
    ],
)  # fmt: skip
def test_roles_are_guessed_or_left_open(text, roles):
    assert guess_roles(parse_table(text, "p.csv")) == tuple(roles.split(","))


@pytest.mark.parametrize("role", ["density", "tonnes", "unit_weight"])
@pytest.mark.parametrize(
    ("heading", "cell", "density"),
    [
        ("w (kg/m³)", "1850", 1850), ("w (t/m3)", "1.85", 1850), ("w g/cm³", "1.85", 1850), ("w", "1.85 Mg/m3", 1850),
        ("w (kN/m3)", "18", 18000 / GRAVITY), ("w (pcf)", "120", 120 * POUND / FOOT**3),
        ("w (t/m3)", "1850 kg/m3", 1850),
    ],
)  # fmt: skip
def test_a_written_unit_takes_the_place_of_the_roles(role, heading, cell, density):
    strata, _ = read(f"h (m),Vs (m/s),{heading}\n2,120,{cell}", f"thickness,shear_speed,{role}")
    assert strata[0].material.density == pytest.approx(density, rel=1e-10)


@pytest.mark.parametrize(
    ("heading", "cell", "role"),
    [("D", "3", "percent"), ("D", "0.03", "damping"), ("D (%)", "3", "percent"), ("D (%)", "3", "damping"),
     ("D (%)", "3%", "percent"), ("D", "3 %", "damping")],
)  # fmt: skip
def test_per_cent_counts_once(heading, cell, role):
    assert read(f"h,Vs,{heading}\n2,120,{cell}", f"thickness,shear_speed,{role}")[0][0].material.damping == 0.03


def test_feet():
    strata, _ = read("Thickness (ft),Vs (ft/s)\n10,500\n0,2500")
    assert layers(strata) == [(pytest.approx(10 * FOOT), pytest.approx(500 * FOOT)), (None, pytest.approx(2500 * FOOT))]


def test_what_lies_beneath_a_single_row():
    strata, notes = read("Soft clay\t5\t140")
    assert (strata[0].name, layers(strata)) == ("Soft clay", [(None, 140)])
    assert "5 m thick, but goes on for ever" in notes
    assert layers(read("Soft clay\t5\t140", is_on_bedrock=True)[0]) == [(5, 140)]
    strata, notes = read("h Vs\n5 140\ninf 300", is_on_bedrock=True)
    assert layers(strata) == [(5, 140), (None, 300)]
    assert "no bedrock" in notes


def test_gaps_take_the_assumed_values():
    strata, notes = read("h,Vs,rho,N\n2,100,,4\n0,200,2100,30", poisson=0.25, density=1700, damping=0.04)
    assert [(one.material.density, one.material.poisson, one.material.damping) for one in strata] == [
        (1700, 0.25, 0.04),
        (2100, 0.25, 0.04),
    ]
    assert strata[0].material.young == pytest.approx(2 * 1.25 * 1700 * 100**2)
    for note in ("1700 kg/m³ is assumed for line 2.", "4 % is assumed for every layer", 'Not used: column "N"'):
        assert note in notes


def test_the_p_speed_comes_before_poissons_ratio():
    strata, notes = read("h,Vs,Vp,nu\n2,100,200,0.33\n2,100,200,0.45\n0,100,,0.4")
    assert [stratum.material.poisson for stratum in strata] == pytest.approx([1 / 3, 1 / 3, 0.4])
    assert strata[0].material.given == {"shear_speed": 100, "pressure_speed": 200}
    assert "line 3, Vp gives" in notes and "line 2, Vp" not in notes


@pytest.mark.parametrize(
    ("text", "roles", "cause"),
    [
        ("h,Vp\n2,300", None, "needs a column for the shear speed"),
        ("Soil,Vs\nClay,300", None, "the thickness or the depth"),
        ("2,120,18,1800", "thickness,shear_speed,unit_weight,density", 'column 3 and column 4 both give "Density"'),
        ("z,Vs\n0,120\n5,200\n4,300", None, 'line 4, column "z": depths must rise'),
        ("z,Vs\n5,120\n5,200", None, 'line 3, column "z": depths must rise'),
        ("top,Vs\n1.5,120\n5,200", None, 'line 2, column "top": the first layer must start'),
        ("from,to,Vs\n0,2,120\n3,5,200", None, 'line 3, column "from": there is a gap'),
        ("from,to,Vs\n0,2,120\n1,5,200", None, 'line 3, column "from": there is an overlap'),
        ("base,h,Vs\n2,2,120\n5,4,200", None, 'line 3, column "h": the thickness is 4 m, but the depths give 3 m'),
        ("h,Vs\n0,120\n5,200", None, 'line 2, column "h": "0" marks a half-space'),
        ("h,Vs\n-2,120\n5,200", None, 'line 2, column "h": a thickness must be'),
        ("h,Vs\n2,120\n#REF!,200", None, 'line 3, column "h": "#REF!" is not a number'),
        ("Soil,h,Vs\nClay,2,\nSand,3,200", None, 'line 2, column "Vs"'),
        ("h,Vs\n2,150-200", None, '"150-200" is not a number'),
        ("h,Vs\n2,0.2", None, 'line 2, column "Vs": a shear speed of 0.2 m/s'),
        ("h\tVs\n2\t1,250", None, "ambiguous"),
        ("h,Vs,D\n2,120,2", "thickness,shear_speed,damping", 'line 2, column "D": a damping of 2 '),
        ("h,Vs,D (%)\n2,120,0.02", None, "holds fractions"),
        ("h,Vs,rho\n2,120,1.9", "thickness,shear_speed,density", 'column "rho": a density of 1.9 kg/m³'),
        ("h,Vs,nu\n2,120,0.5", None, 'column "nu": a Poisson\'s ratio of 0.5'),
        ("h,Vs,Vp\n2,300,120", None, 'line 2, column "Vp": a P speed of 120'),
        ("h (ft),Vs\n10,600", None, 'column "Vs" names no unit'),
        ("Depths in feet\nDepth,Vs (m/s)\n10,600", None, 'column "Depth" names no unit'),
        ("h (fathoms),Vs\n10,600", None, '"fathoms" is no unit'),
        ("h Vs Vp\n2 120 300\n3 200 500\n800 1600", None, "line 4: a value is missing"),
        ("Borehole,h,Vs\nB1,2,120\nB1,9,300\nB2,3,140", None, 'line 4, column "Borehole": "B2" is a second'),
        ("2,120,unknown\n3,200,500\n4,300,700", "thickness,shear_speed,", "Add a row of headings"),
        ("h,Vs\n" + "1,200\n" * (limits.LAYERS + 1), None, f"line {limits.LAYERS + 2}: .* limit"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_is_unusable_is_refused(text, roles, cause):
    with pytest.raises(InputError, match=cause):
        read(text, roles)


def test_an_impossible_assumption_is_refused():
    with pytest.raises(InputError, match="assumed values, the layer needs a Poisson"):
        read("h,Vs\n2,120", poisson=0.6)


def test_a_workbook_with_coordinates_on_another_sheet(tmp_path):
    book = openpyxl.Workbook()
    for row in (["x", "y"], [1, 2]):
        book.active.append(row)
    sheet = book.create_sheet("BH1")
    for row in (["Borehole 1"], ["Soil", "h\n(m)", "Vs", "ρ", "Damping (%)"], ["Clay", 1.125, 120, 1.825, 0.03]):
        sheet.append(row)
    sheet["E3"].number_format = "0.0%"
    book.save(tmp_path / "p.xlsx")
    [(name, thickness, material)], notes = read(read_table(tmp_path / "p.xlsx", is_profile=True), is_on_bedrock=True)
    assert (name, thickness, material.density, material.damping) == ("Clay", 1.125, 1825, 0.03)
    assert 'The sheet "BH1"' in notes


CELLS = st.sampled_from(["", "0", "2", "-3", "5.5", "0.3", "200", "1900", "inf", "0-2", ">2", "Clay", "2 %", "1e29"])


@settings(max_examples=300, deadline=None)
@given(
    st.sampled_from(["", "h;Vs;D;rho\n", "from;to;Vs;Vp\n", "z;d;Vs;Soil\n"]),
    st.lists(st.lists(CELLS, min_size=1, max_size=4), min_size=1, max_size=4),
)
def test_any_table_gives_a_profile_or_a_message(headings, rows):
    with suppress(InputError):
        table = parse_table(headings + "\n".join(map(";".join, rows)), "p.csv")
        assert set(guess_roles(table)) <= set(ROLES)
        *above, last = read(table)[0]
        assert last.thickness is None and all(stratum.thickness > 0 for stratum in above)


def test_names_in_a_legacy_code_page_get_a_note_and_lose_control_characters(tmp_path):
    (path := tmp_path / "old.csv").write_bytes("Soil,h (m),Vs (m/s)\nLöss\0,2,120\nrock,,900\n".encode("cp1252"))
    table = read_table(path, is_profile=True)
    layers, notes = read_profile(table, guess_roles(table), Assumed())
    assert layers[0].name == "Löss"
    assert "old.csv" in notes[0]


@pytest.mark.parametrize("headings", ["PI,OCR", "Plasticity index (%),Overconsolidation ratio", "I_p [%],OCR (-)"])
def test_a_plasticity_index_gives_a_layer_curves(headings):
    strata, notes = read(f"h,Vs,{headings}\n2,120,35,2\n6,280,NP,\n,800,,")
    assert [own.material.curves for own in strata] == [Curves(plasticity=35, ocr=2), Curves(plasticity=0), None]
    assert "none on line 4" in notes


@pytest.mark.parametrize("index", ["0.35", "20-35", "high"])
def test_a_doubtful_plasticity_index_is_not_used(index):
    text = f"h,Vs,PI\n2,120,{index}\n,800,"
    strata, notes = read(text)
    assert strata[0].material.curves is None
    assert 'Not used: column "PI"' in notes
    with pytest.raises(InputError, match='line 2, column "PI"'):
        read(text, "thickness,shear_speed,plasticity")
