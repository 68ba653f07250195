"""Drawings from ezdxf, and what meshgen reads in them."""

import ezdxf
import pytest
from conftest import relative

PLATE = [(0, 0), (100, 0), (100, 60), (0, 60)]


def drawing(plate=True, units=4, version="R2010"):
    document = ezdxf.new(version, units=units)
    if plate:
        document.modelspace().add_polyline2d(PLATE, close=True)
    return document, document.modelspace()


def saved(sh, document):
    document.saveas(sh.folder / "a.dxf")
    return "meshgen a.dxf --size 30mm"


def listed(sh, command):
    """By name: the box in mm, and the length in mm or the area in mm²."""
    return {row["name"]: ([1e3 * row[key] for key in ("x_min", "y_min", "x_max", "y_max")],
                          row["measure"] * (1e3 if row["kind"] == "boundary" else 1e6))
            for row in sh.rows(f"{command} | meshgen - --list")}


def check_hole(sh, document, box, area, tolerance=1e-9):
    groups = listed(sh, saved(sh, document))
    assert groups["hole"][0] == pytest.approx(box, abs=0.02)
    assert relative(6000 - groups["body"][1], area) < tolerance


def messages(sh, command):
    """The account of a drawing, and the warnings."""
    account, *warnings = sh.run(f"{command} --list").stderr.splitlines()
    return account, "\n".join(warnings)


def area(sh, command):
    return listed(sh, command)["body"][1]


def add_box(space, x0, y0, x1, y1, **attributes):
    return space.add_lwpolyline([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], close=True, dxfattribs=attributes)


def add_sheet(space, x, y):
    """An A3 sheet with its border and a title block."""
    add_box(space, x, y, x + 420, y + 297)
    add_box(space, x + 20, y + 10, x + 410, y + 287)
    add_box(space, x + 230, y + 10, x + 410, y + 46)
    space.add_line((x + 230, y + 28), (x + 410, y + 28))
    space.add_line((x + 300, y + 10), (x + 300, y + 28))
