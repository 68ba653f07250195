"""`fit` reads one test the same in every form that machines and spreadsheets give it, or names what is missing."""

import math

import pytest

from conftest import parse_rows, relative
from synthetic_curves import Material, exact_rows

STEEL = Material("ramberg-osgood", {"mu": 80e3, "yield_stress": 400, "n": 9}, 505)
ROWS = exact_rows(STEEL, 60)
AREA, GAUGE = 20, 50
LBF = 4.4482216152605


def rows(template, part=slice(None), commas=False):
    lines = [template.format(e=e, pct=100 * e, s=s, N=s * AREA, kN=s * AREA / 1e3, mm=e * GAUGE, t=i / 4,
                             head=e * 70 + s / 900, lbf=s * AREA / LBF, inch=e * GAUGE / 25.4, micro=1e6 * e,
                             true_e=math.log1p(e), true_s=s * (1 + e), ksi=s / 6.894757293168,
                             milli=1e3 * e, tens=s * AREA / 1e4, noise=math.sin(i * i) / 50)
             for i, (e, s, _) in enumerate(ROWS)][part]
    text = "\n".join(lines) + "\n"
    return text.replace(".", ",") if commas else text


PLAIN = "strain,stress (MPa)\n" + rows("{e},{s}")
FORCE = "Time,Extensometer (mm),Load (N)\n" + rows("{t},{mm},{N}")
MTS = "\nData Acquisition\t\t\tTime:\t12.5\ts\t1/2/2020 3:07 PM\nTime\tAxial Strain\tAxial Force\ns\tmm/mm\tkN\n"
FILES = {
    "instron": 'Results Table 1\n,Width,Thickness,Maximum Load,Strain at Break\n,(mm),(mm),(N),(%)\n"1","10.0","2.0",'
               '"10100","2"\n\nTime,Extension,Load,Tensile strain (Extension),Tensile strain (Strain 1),Strain 1\n'
               "(s),(mm),(N),(%),(mm/mm),(%)\n" + rows('"{t}","{head}","{N:,}","{head}","{e}","{pct}"'),
    "zwick": (
        '"Probendicke a0";2,5;"mm"\n"Probenbreite b0";8;"mm"\n"Anfangsmeßlänge";50;"mm"\n"Prüfer";""\n'
        '"Prüfzeit";"Traversenweg";"Standardweg";"Standardkraft"\n"s";"mm";"mm";"N"\n'
        + rows("{t};{head};{mm};{N}", commas=True)).encode("cp1252"),
    "units decide": "Verformung\tStandardkraft\n%\tN/mm²\n" + rows("{pct}\t{s}", commas=True),
    "mts": "MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A\nArea\t20\tsq mm\n" + MTS + rows("{t}\t{e}\t{kN}", slice(30)) + MTS
           + rows("{t}\t{e}\t{kN}", slice(30, None)),
    "french": ("Section initiale : 20,0 mm²\nSection ultime : 11 mm²\nLongueur initiale : 50 mm\n"
               "Temps [s];Allongement [mm];Charge [kN]\n" + rows("{t};{mm};{kN}", commas=True)).encode("utf-16"),
    "inches": f"Diameter (in),{math.sqrt(4 * AREA / math.pi) / 25.4}\nGage Length (in),{GAUGE / 25.4}\n"
              "Load (lbf),Extensometer (in)\n" + rows("{lbf},{inch}"),
    "numpy": "# width=10mm, thickness=2mm\n# time_s force_kN strain_microstrain\n" + rows("{t:e}  {kN:.12e}  {micro}"),
    "spreadsheet": ",,,\n,Test 4,,\n,,,\n,Strain [%],Stress [MPa],Note\n" + rows(",{pct},{s},", slice(9))
                   + ",#N/A,#N/A,\n,0.2,,paused\n" + rows(",{pct},{s},", slice(9, None)) + ",,,\n,Max,999,\n",
    "footer": "n,strain,stress MPa\n" + rows("{t},{e},{s}") + "Maximum,0.5,900\nEnd of test\n",
    "true values": "True strain,True stress (MPa)\n" + rows("{true_e},{true_s}"),
    "both": "true strain,eng strain,true stress (MPa),eng stress (MPa)\n" + rows("{true_e},{e},{true_s},{s}"),
    "negative": "strain,stress (MPa)\n" + rows("-{e},-{s}"),
    "clock": "date time,label,strain,stress/MPa\n" + rows("2024-01-02 10:00:01,A 1,{e},{s}"),
    "dead sensor": "Strain 1 (%),Strain 2 (%),stress (MPa)\n" + rows("0,{pct},{s}"),
    "broken headings": '"Strain\n(%)","Stress\nMPa",Note\n' + rows('{pct},{s},2" grip'),
    "grouped": "Aire;20;mm2\nDéformation (%);Force (N)\n%;-\n"
               + rows("{pct};{N:_}", commas=True).replace("_", "\u202f"),
    "spaces and commas": "Dehnung in % Spannung in MPa\n" + rows("{pct} {s}", commas=True),
    "thousands": "Strain (10⁻³);Stress (1,000 psi)\n" + rows("{milli};{ksi}"),
    "powers": "Strain (in/in x 10^-6),Stress in 10³ psi\n" + rows("{micro},{ksi}"),
    "tens": "Area,20,mm2\nStrain,Force\n1e-3,[×10 kN]\n" + rows("{milli},{tens}"),
    "ranges": "Area,20,mm2\nL0,50,mm\nExtensometer 10 mm [mm],Load 1000 kN [kN],Load (%)\n" + rows("{mm},{kN},{t}"),
    "rationnelle": "Déformation rationnelle;Contrainte rationnelle (MPa)\n" + rows("{true_e};{true_s}"),
    "natürlich": "natürliche Dehnung;Fließspannung (MPa)\n" + rows("{true_e};{true_s}"),
    "logger": "Logger strain,Logger stress (MPa)\n" + rows("{e},{s}"),
    "numbered channels": "Area\t20\tmm2\n" + "".join(
        "Time\t1281\tAxial Strain\t1282\tAxial Force\ns\tmm\tmm/mm\tmm\tkN\n"
        + rows("{t}\t{mm}\t{e}\t{mm}\t{kN}", part) for part in (slice(30), slice(30, 32), slice(32, None))),
    "extremes": "Area\t20\tmm2\n" + MTS + rows("{t}\t{e}\t{kN}", slice(30)) + MTS + "7\t0.01\t9.9\n0\t0\t0\n" + MTS
                + rows("{t}\t{e}\t{kN}", slice(30, None)) + MTS + "0\t0\t0\n15\t0.03\t10.5\n",
    "déform": "Section;20;mm2\nL0;50;mm\nC_1_Force[kN];C_1_Déplacement[mm];C_1_Déform1[mm]\n"
              + rows("{kN};{head};{mm}"),
    "strain of the crosshead": "L0,50,mm\nCrosshead (mm),Strain (%),Ext.1 (mm),Stress (MPa)\n"
                               + rows("{head},{head},{mm},{s}"),
    "loose sensor": "Strain 1 (%),Strain (%),stress (MPa)\n" + rows("{noise},{pct},{s}"),
    "sizes in the first row": "Load (N),Elongation (mm),Original Length (mm),Area (mm2),Final Area (mm2)\n"
                              + rows("{N},{mm},50,20,12", slice(1)) + rows("{N},{mm},,,", slice(1, None)),
    "sizes in every row": "Width (mm),Thickness (mm),Gauge length (mm),Load (N),Extension (mm)\n"
                          + rows("8,2.5,50,{N},{mm}"),
    "sizes beside the rows": "Load (N),Strain (%),,Width,8,mm\n" + rows("{N},{pct},,Thickness,2.5,mm", slice(1))
                             + rows("{N},{pct}", slice(1, None)),
    "tube": f"D0,{1 + AREA / math.pi},mm\na0,1,mm\nL0,50,mm\n" + FORCE,
    "rohr": f"Innendurchmesser,{AREA / math.pi - 1},mm\nWandstärke,1,mm\nL0,50,mm\n" + FORCE,
    "two diameters": f"OD,{AREA / math.pi + 1},mm\nID,{AREA / math.pi - 1},mm\nL0,50,mm\n" + FORCE,
}


def summary(sh, text, options=""):
    sh.write("test.csv", text)
    done = sh.run(f"fit test.csv --law ramberg-osgood --nu 0.3 --summary {options}")
    return parse_rows(done.stdout)[0], done.stderr


def assert_is_the_steel(row):
    for name, value in (("E_law", 208e9), ("yield_stress", 400e6), ("n", 9), ("Rm", 505e6)):
        assert relative(row[name], value) < 1e-3, name


@pytest.mark.parametrize("kind", FILES)
def test_every_form_gives_the_same_steel(sh, kind):
    assert_is_the_steel(summary(sh, FILES[kind])[0])


@pytest.mark.parametrize("text, words, options", [
    (FORCE, ["--area", "--gauge-length"], "--area 20mm2 --gauge-length 50mm"),
    ("Area,20\nGauge length,50,mm\n" + FORCE, ["--area"], "--area '0.2 cm²'"),
    ("Area,20,mm2\nArea,25,mm2\nL0,50,mm\n" + FORCE, ["line 1", "line 2", "--area"], "--area 2e-5"),
    ('Area,"20,000",mm2\nL0,50,mm\n' + FORCE, ["ambiguous", "--area"], "--area 20mm^2"),
    ("Outer diameter,9,mm\nWall thickness,1\nL0,50,mm\n" + FORCE, ["tube", "--area"], "--area 20mm2"),
    ("Diameter,9,mm\nThickness,1,mm\nL0,50,mm\n" + FORCE, ["disc", "--area"], "--area 20mm2"),
    ("Geometry,Tubular\nDiameter,9,mm\nL0,50,mm\n" + FORCE, ["tube", "--area"], "--area 20mm2"),
    ("Strain x 1000,stress (MPa)\n" + rows("{milli},{s}"), ["factor", "--strain-unit"], "--strain-unit 1e-3"),
    ("Strain/100 (%),stress (MPa)\n" + rows("{e},{s}"), ["factor"], "--strain-unit 1"),
    ("strain,Stress (1000s psi)\n" + rows("{e},{ksi}"), ["factor"], "--stress-unit ksi"),
    ("strain,Stress/1000 (psi)\n" + rows("{e},{ksi}"), ["factor", "--stress-unit"], "--stress-unit ksi"),
    ("strain,Stress (thousands of psi)\n" + rows("{e},{ksi}"), ["factor"], "--stress-unit '1000 psi'"),
    ("Area,20,mm2\nstrain,Force (kN x 10)\n" + rows("{e},{tens}"), ["factor"], "--force-unit '10 kN'"),
    ("Area,20,mm2\nstrain,Force (100 kN)\n" + rows("{e},{kN}"), ["--force-unit"], "--force-unit kN"),
    ("Strain (%) (x10^-3),stress (MPa)\n" + rows("{milli},{s}"), ["factor"], "--strain-unit mm/m"),
    ("strain,stress\n" + rows("{e},{s}"), ["--stress-unit"], "--stress-unit N/mm2"),
    ("strain,stress (kg/cm)\n" + rows("{e},{s}"), ["--stress-unit"], "--stress-unit MPa"),
    ("strain,stress (MPa)\n" + rows("{pct},{s}"), ["--strain-unit", "per cent"], "--strain-unit percent"),
    ("Area 20 mm2 L0 50 mm\nforce,travel\n" + rows("{kN},{mm}"), ["--force-unit", "--length-unit"],
     "--force-unit kN --length-unit mm"),
    (rows("{t},{s},{e}"), ["--stress-column", "--strain-column"],
     "--stress-column 2 --strain-column 3 --stress-unit MPa"),
    ("Strain A (%),Strain B (%),stress (MPa)\n" + rows("{head},{pct},{s}"), ["--strain-column"],
     "--strain-column 'strain b'"),
], ids=range(21))
def test_what_the_file_lacks_is_asked_for(sh, text, words, options):
    sh.write("test.csv", text)
    sh.refuses("fit test.csv", "test.csv", *words)
    assert_is_the_steel(summary(sh, text, options)[0])


@pytest.mark.parametrize("text, options, words", [
    (PLAIN, "--stress-unit ksi", "is in MPa, but --stress-unit is ksi"),
    (PLAIN, "--area 20", "20mm2"), (PLAIN, "--gauge-length 50", "50mm"), (PLAIN, "--max-strain 2", "2%"),
    (PLAIN, "--max-strain 1e-5", "raise --max-strain"), (PLAIN, "--nu 0.5", "--nu"),
    (PLAIN, "--law rambert", "nearest"),
    (PLAIN, "--plot a.jpg", ".png"), (PLAIN, "--stress-column Sress", "nearest"),
    (PLAIN, "--strain-column 2", "no strain"),
    (PLAIN.replace(".", ","), "", "semicolons"), (PLAIN + "0.03,5o0\n", "", "row 63"),
    (PLAIN.replace("\n0.0,", "\nca. 0,"), "", "row 2"), (PLAIN + "inf,506\n", "", "row 63"),
    (PLAIN + "x,506\n0.03,507\n", "", "row 63"), ("", "", "no rows"), (b"PK\x03\x04\0\0", "", "CSV"),
    ("strain,stress (MPa)\n0,0\n1,1\n", "", "three or more rows"),
    ("strain,stress (MPa)\n" + "1,2\n" * 2_100_000, "", "more than 2000000 rows"),
], ids=range(19))
def test_bad_input_is_refused(sh, text, options, words):
    sh.write("test.csv", text)
    sh.refuses(f"fit test.csv {options}", words)


def test_the_report_names_what_was_used(sh):
    report = summary(sh, FILES["zwick"])[1]
    for words in ("column 4 'Standardkraft (N)'", "column 3 'Standardweg (mm)'", "20 mm² from 8 mm (line 2) × 2.5 mm",
                  "gauge length 50 mm (line 3)", "61 rows on lines 7 to 67", "fitted range"):
        assert words in report
    assert "warning" not in report
    assert "a compression test" in summary(sh, FILES["negative"])[1]


@pytest.mark.parametrize("text", [
    "Area,20,mm2\nGauge length,50,mm\nExtension (mm),Load (N)\n" + rows("{head},{N}"),
    "Area,20,mm2\nCrosshead (mm),Strain (%),Load (N)\n" + rows("{head},{head},{N}"),
    "strain (%),stress (MPa)\n" + "".join(f"{100 * e + s / 100},{s}\n" for e, s, _ in ROWS)], ids=range(3))
def test_the_machines_compliance_is_noticed(sh, text):
    assert "machine's compliance" in summary(sh, text)[1]


def test_what_is_passed_over_is_named(sh):
    assert "maxima and minima, left out: 2, first on line 40" in summary(sh, FILES["extremes"])[1]
    assert "'Strain 1 (%)' does not follow the load" in summary(sh, FILES["loose sensor"])[1]
    assert "warning" not in summary(sh, FILES["déform"])[1]
    unnamed = "L0,50,mm\nStress (MPa),Stroke (mm),4711 (mm)\n" + rows("{s},{head},{mm}")
    assert "--length-column 3" in summary(sh, unnamed)[1]


@pytest.mark.parametrize("sign", [1, -1])
def test_true_values_give_one_curve_through_fit_and_a_table(sh, sign):
    lines = [f"{math.log1p(sign * e)},{sign * s * (1 + sign * e) / 6.894757293168}\n" for e, s, _ in ROWS]
    necking = f"{sign * 0.2},{sign * 600 / 6.894757293168}\n" if sign > 0 else ""
    assert_is_the_steel(summary(sh, "True strain,True stress (1000 psi)\n" + "".join(lines) + necking)[0])
    sh.write("m.yaml", "models: {m: {law: table, file: test.csv, test: tension, nu: 0.3, stress_unit: ksi}}")
    strain, stress, _ = ROWS[50]
    done = sh.run("meshgen --alpha 180 --size 0.5 | solve --analysis plane-stress --materials m.yaml --model m "
                  f"--load {stress}MPa | probe --at 0.5,0.5")
    assert relative(parse_rows(done.stdout)[0]["e22"], strain) < 1e-6
    assert ("ends at row 62" in done.stderr) == (sign > 0)


def test_tests_that_follow_each_other_in_a_file_are_told_apart(sh):
    row, report = summary(sh, PLAIN + "\n" + PLAIN)
    assert_is_the_steel(row)
    assert "test.csv, test 2" in report
