"""Tests and tables in .xlsx workbooks, as openpyxl and XlsxWriter save them."""

import math
import zipfile

import openpyxl
import pytest
import xlsxwriter

from conftest import parse_rows
from synthetic_curves import Material, exact_rows

ROWS = exact_rows(Material("ramberg-osgood", {"mu": 80e3, "yield_stress": 400, "n": 9}, 505), 60)
CURVE = [["Strain (%)", "Stress (MPa)"]] + [[100 * e, s] for e, s, _ in ROWS]
SHEET = "xl/worksheets/sheet1.xml"


def save(sh, sheets, change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(sh.folder / "test.xlsx")


def rewrite(sh, part, change):
    with zipfile.ZipFile(sh.folder / "test.xlsx") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(sh.folder / "test.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, contents in (parts | {part: change(parts[part])}).items():
            archive.writestr(name, contents)


def readings(title, area):
    return ([[title] * 3, ["Time", "Standard force", "Standard travel"], ["s", "N", "mm"]]
            + [[i, s * area, e * 50] for i, (e, s, _) in enumerate(ROWS)])


def report_of_the_steel(sh, arguments="test.xlsx"):
    done = sh.run(f"fit {arguments} --nu 0.3 --summary")
    row = parse_rows(done.stdout)[0]
    assert (row["E_law"], row["yield_stress"], row["Rm"]) == pytest.approx((208e9, 400e6, 505e6), rel=1e-3)
    return done.stderr


def test_each_specimen_takes_its_sizes_from_its_row_on_another_sheet(sh):
    results = [[None, "Specimen", "Stress at break", "Strain at break", "a0", "b0", "L0", "Remark"],
               [None, None, "MPa", "%", "mm", "mm", "mm"], [None, "A 1", 470, 20, 2, 10, 50],
               [None, "A 2", 480, 21, 2.5, 12, 50], [None, "Mean", 475, 20.5, 2.25, 11, 50]]
    save(sh, {"Results": results, "Values A 1": readings("", 20), "Second": readings("A 2", 30)})
    report = report_of_the_steel(sh, "<test.xlsx")
    assert "sheet 'Values A 1'" in report and "30 mm² from 12 mm (row 4 of sheet 'Results')" in report
    assert "Values A 1" not in report_of_the_steel(sh, "test.xlsx --sheet second")
    sh.refuses("fit test.xlsx --sheet Secnd", "--sheet", "Second")


@pytest.mark.parametrize("sizes", [[["S0", "L0"], ["mm²", "mm"], [20, 50], [30, 50]],
                                   [["S0 (mm²)", 20, 30], ["L0 (mm)", 50, 50]]])
def test_sizes_of_specimens_that_cannot_be_told_apart_are_refused(sh, sizes):
    save(sh, {"Sizes": sizes, "Values": readings("A", 20)})
    sh.refuses("fit test.xlsx", "sheet 'Values'", "20 mm²", "30 mm²", "--area")
    report_of_the_steel(sh, "test.xlsx --area 20mm2")


def test_rich_text_gaps_and_cells_shown_as_per_cent(sh):
    with xlsxwriter.Workbook(sh.folder / "test.xlsx") as book:
        values, sizes = book.add_worksheet("Messwerte & Co"), book.add_worksheet()
        sizes.write_rich_string("B2", "S", book.add_format({"font_script": 2}), "0")
        sizes.write_row("C2", [20, "mm²"])
        values.write_row("AB5", ["Dehnung\n[%]", None, "Kraft [kN]", '"Notiz'])
        values.write_column("AB7", [e for e, _, _ in ROWS], book.add_format({"num_format": "0.000%"}))
        for i, (_, s, _) in enumerate(ROWS):
            values.write_formula(6 + i, 29, f"={s}/50", book.add_format({"num_format": '0.0"%"'}), s / 50)
    assert "lines 7 to 67" in report_of_the_steel(sh)


def test_a_hidden_curve_is_left_out_with_a_word(sh):
    save(sh, {"New": CURVE, "Old": CURVE[:1] + [[e, 2 * s] for e, s in CURVE[1:]]},
         lambda book: setattr(book["Old"], "sheet_state", "hidden"))
    assert "sheet 'Old' is left out, as it is hidden" in report_of_the_steel(sh)


def test_cells_that_cannot_be_read_are_named(sh):
    save(sh, {"Data": CURVE[:1] + [[e, f"={s}"] for e, s in CURVE[1:]]})
    sh.refuses("fit test.xlsx", "sheet 'Data'", "formulas have no results")
    save(sh, {"Data": CURVE}, lambda book: setattr(book["Data"]["A9"], "number_format", "0%"))
    sh.refuses("fit test.xlsx", "row 9", "per cent sign")


@pytest.mark.parametrize("part, change, words", [
    (SHEET, lambda xml: xml[:900], "damaged"),
    (SHEET, lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "document type"),
    (SHEET, lambda xml: b"<a>" * 100, "levels deep"),
    (SHEET, lambda xml: xml.replace(b'<row r="9"', b'<row r="2000000"'), "row '2000000'"),
    (SHEET, lambda xml: xml.replace(b'r="B9"', b'r="A9"'), "'A9'"),
    (SHEET, lambda xml: xml + b" " * 2 ** 28, "unpacks to more than 256 MiB"),
    ("_rels/.rels", lambda xml: xml.replace(b"workbook.xml", b"workbook.bin"), "no .xlsx workbook"),
], ids=range(7))
def test_bad_workbooks_are_refused(sh, part, change, words):
    save(sh, {"Data": CURVE})
    rewrite(sh, part, change)
    sh.refuses("fit test.xlsx", words)


def test_a_table_law_reads_a_workbook_of_true_values_in_compression(sh):
    curve = [["True strain", "True stress (MPa)"]] + [[-math.log1p(-e), s * (1 - e)] for e, s, _ in ROWS]
    save(sh, {"Notes": [["Operator", "AB"]], "Data": curve})
    sh.write("m.yaml", "models: {m: {law: table, file: test.xlsx, test: compression, nu: 0.3, stress_unit: MPa}}")
    strain, stress, _ = ROWS[50]
    solve = f"meshgen --alpha 180 --size 0.5 | solve --analysis plane-stress --materials m.yaml --load {stress}MPa"
    assert sh.rows(f"{solve} --model m | probe --at 0.5,0.5")[0]["e22"] == pytest.approx(strain, rel=1e-6)
    save(sh, {"One": curve, "Two": curve})
    sh.refuses(f"{solve} --model m", "'One' and 'Two'")
