"""The pictures of fieldconv. An SVG gives their texts and their images apart, so most tests read that."""

import base64
import re
import struct
from xml.etree import ElementTree

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkPNGReader

from conftest import BIN, COARSE, relative

SVG = "{http://www.w3.org/2000/svg}"
OFF_SCALE = (0xFF, 0x30, 0xD0, 0xFF)
SHAFT = "meshgen --shape shoulder --diameter 40mm --minor 32mm --rc 1mm"
HOLE = "meshgen --shape hole --width 100mm --height 100mm --rc 5mm"
ELASTIC = "--model LIN2 --nu 0.3"
PART = """
boundary:
  region: plate
  start: [0, 0]
  path:
    - {name: bottom, line_to: [1, 0]}
    - {name: right, line_to: [1, 1]}
    - {name: top, line_to: [0, 1]}
    - {name: left, line_to: [0, 0]}
holes:
  - {name: bore, circle: {centre: [0.3, 0.5], radius: 0.05}}
inclusions:
  - {region: core, circle: {centre: [0.7, 0.3], radius: 0.1}}
size: 0.2
"""


class Picture:
    def __init__(self, sh, arguments):
        self.sh = sh
        self.root = ElementTree.fromstring(sh(f"fieldconv {arguments} --to svg"))
        self.texts = ["".join(text.itertext()).strip() for text in self.root.iter(SVG + "text")]

    def images(self):
        """Those of the panels and then of the bar, as RGBA by rows from below."""
        for image in self.root.iter(SVG + "image"):
            self.sh.write("image.png", base64.b64decode(image.get("{http://www.w3.org/1999/xlink}href").split(",")[1]))
            reader = vtkPNGReader()
            reader.SetFileName(str(self.sh.folder / "image.png"))
            reader.Update()
            columns, rows, _ = reader.GetOutput().GetDimensions()
            pixels = vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars()).reshape(rows, columns, -1)
            yield np.dstack([pixels, np.full((rows, columns), 255)])[:, :, :4].astype(int)

    def extremes(self, kind="max"):
        """The value, x and y of each caption."""
        pattern = kind + r" (?:≈ )?(\S+)(?: \S+)? at \((\S+), (\S+)\)"
        found = (re.match(pattern, text.replace("−", "-")) for text in self.texts)
        return [tuple(map(float, match.groups())) for match in found if match]


def share_on(bar, colour):
    return (np.abs(bar[:, 0] - colour).sum(axis=1).argmin() + 0.5) / len(bar)


def off_scale(image):
    return (image == OFF_SCALE).all(axis=2)


@pytest.mark.parametrize("ending, start", [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")])
def test_a_file_and_a_pipe_get_the_same_bytes(sh, ending, start):
    sh(f"{COARSE} | solve --model LIN2,NLS2 -o f.msh; fieldconv f.msh --pixels 400 -o a.{ending}")
    later = "sleep 1" if ending == "pdf" else "true"  # a PDF has a date
    sh(f"{later}; fieldconv --to {ending} --pixels 400 --threads 2 <f.msh | cmp - a.{ending}")
    written = (sh.folder / f"a.{ending}").read_bytes()
    assert written.startswith(start)
    assert ending != "png" or max(struct.unpack(">II", written[16:24])) == 400


@pytest.mark.parametrize("mesh, options, column, unit", [
    (COARSE, "--model NLS2", "T_max", "m"),
    (HOLE, f"--analysis plane-stress {ELASTIC}", "mises_max", "mm"),
    (HOLE, f"--analysis plane-strain {ELASTIC}", "mises_max", "mm"),
    (SHAFT, f"--analysis axisymmetric {ELASTIC}", "mises_max", "mm"),
    (SHAFT, f"--analysis shaft-bending {ELASTIC} --moment=-300Nm --force 20kN", "mises_max", "mm"),
    (SHAFT, "--analysis shaft-torsion --model LIN2", "mises_max", "mm"),
    ("meshgen --shape keyway --diameter 40mm --rc 1mm", "--analysis section-torsion --model LIN2 --twist 0.1",
     "mises_max", "mm")])
def test_every_analysis_shows_the_peak_of_its_summary(sh, mesh, options, column, unit):
    sh(f"{mesh} | solve {options} --order 4 -o f.msh")
    picture = Picture(sh, "f.msh")
    [(peak, _, _)] = picture.extremes()
    assert relative(1e6 * peak, sh.rows("probe --summary f.msh")[0][column]) < 5e-4
    assert {f"x ({unit})", column.replace("_max", " (MPa)")} <= set(picture.texts)
    *panels, inset, bar = picture.images()
    assert len(panels) == (2 if mesh == SHAFT else 1)
    middle = len(inset) // 2
    near_peak = inset[middle - 3:middle + 3, middle - 3:middle + 3].reshape(-1, 4)
    assert max(share_on(bar, colour) for colour in near_peak if colour[3]) > 0.97
    empty = (inset[:, :, 3] == 0).mean()  # an inset is four radii wide
    assert empty == pytest.approx(np.pi / 16, abs=1e-3) if mesh == HOLE else 0.2 < empty < 0.6


def test_the_colours_of_all_models_are_their_values_on_one_scale(sh):
    sh(f"{COARSE} | solve --model LIN2,NLS2 --order 4 -o f.msh")
    picture = Picture(sh, "f.msh --quantity T23 --window 0.49,0.49,0.53,0.52")
    *panels, bar = picture.images()
    top = 1e6 * max(peak for peak, _, _ in picture.extremes())
    for model, panel in zip(["LIN2", "NLS2"], panels, strict=True):
        rows, columns, _ = panel.shape
        assert panel[rows // 3, 0, 3] == 0  # in the notch
        for row, column in [(rows // 3, columns // 5), (rows - 9, columns // 3), (5, columns - 5)]:
            x, y = 0.49 + 0.04 * (column + 0.5) / columns, 0.49 + 0.03 * (row + 0.5) / rows
            value = sh.rows(f"probe f.msh --model {model} --at {x},{y}")[0]["T23"]
            assert share_on(bar, panel[row, column]) == pytest.approx(value / top, abs=0.01)
    assert "LIN2" not in Picture(sh, "f.msh --model NLS2").texts


def test_a_signed_quantity_has_both_extremes(sh):
    sh(f"{HOLE} | solve --analysis plane-stress {ELASTIC} -o f.msh")
    picture = Picture(sh, "f.msh --quantity T11")
    [(least, x, y)] = picture.extremes("min")
    assert (x, abs(y - 50)) == pytest.approx((50, 5), abs=0.1)
    assert relative(1e6 * least, sh.rows("probe f.msh --at 50mm,55mm")[0]["T11"]) < 5e-3
    assert picture.extremes("max")[0][0] > 0
    bar = list(picture.images())[-1]
    assert bar[0, 0, 2] > bar[0, 0, 0] and bar[-1, 0, 0] > bar[-1, 0, 2]  # from blue to red


def test_a_recovered_displacement_and_a_quantity_that_is_zero(sh):
    sh(f"{COARSE} | solve --model LIN2 --order 4 -o f.msh")
    [(most, x, y)] = Picture(sh, "f.msh --quantity u").extremes()
    assert relative(1e-3 * most, sh.rows(f"probe f.msh --at {x},{y}")[0]["u"]) < 5e-3
    sh(f"{HOLE} | solve --analysis plane-stress {ELASTIC} -o f.msh")
    assert abs(Picture(sh, "f.msh --quantity T33").extremes()[0][0]) < 1e-3


def test_a_crack_has_no_peak_and_its_scale_does_not_follow_the_mesh(sh):
    shares = []
    for order in (3, 6):
        sh(f"meshgen --shape crack --size 0.3 | solve --model LIN2 --order {order} -o f.msh")
        picture = Picture(sh, "f.msh")
        assert picture.extremes() == [] and {"singular", "off scale"} <= set(picture.texts)
        whole, inset, bar = picture.images()
        assert 0 < off_scale(inset).mean() < 0.01
        shares.append(share_on(bar, whole[100, 400]))
    assert shares[0] > 0.1 and shares[0] == pytest.approx(shares[1], abs=0.01)


@pytest.mark.parametrize("quantity", ["mises", "T22"])
def test_a_singular_corner_away_from_any_tip(sh, quantity):
    sh.write("l.yaml", "boundary: {start: [0, 0], path: [{name: bottom, line_to: [2, 0]}, {line_to: [2, 1]}, "
             "{line_to: [1, 1]}, {line_to: [1, 2]}, {name: top, line_to: [0, 2]}, {line_to: [0, 0]}]}")
    sh.write("p.yaml", "boundaries: {top: {traction: [-F, 0]}, bottom: {displacement: [0, 0]}}")
    sh(f"meshgen l.yaml | solve --analysis plane-stress --problem p.yaml {ELASTIC} -o f.msh")
    texts = Picture(sh, f"f.msh --quantity {quantity}").texts
    assert any(re.fullmatch(r"no peak: the stress is singular at \(1\.0*, 1\.0*\) m", text) for text in texts)


def test_a_coarse_peak_is_called_so(sh):
    sh(f"{COARSE} | solve --model LIN2 --order 1 -o f.msh")
    assert "not converged: use solve --accuracy" in Picture(sh, "f.msh").texts


def test_zoom_without_a_tip_goes_to_the_peak(sh):
    sh.write("part.yaml", PART)
    sh.write("p.yaml", "boundaries: {top: {traction: F}, bottom: {displacement: 0}}\nregions: {core: LIN1}")
    sh("meshgen part.yaml | solve --problem p.yaml --model LIN2 --order 4 -o f.msh")
    panel, _ = Picture(sh, "f.msh --zoom 1mm").images()
    assert (panel[:, :, 3] == 0).mean() == pytest.approx(0.5, abs=0.02)


def test_a_mesh_has_its_names_and_they_stay_text(sh):
    names = ["`touch ran`", "it's a_b^c @x", "<b>&amp; &#x41", "Kerbe ü {/:Bold %s"]
    part = PART
    for old, new in zip(["right", "left", "bore", "top"], names):
        part = part.replace(f"name: {old}", f'name: "{new}"')
    sh.write("part.yaml", part)
    sh("meshgen part.yaml -o m.msh; fieldconv m.msh -o m.png")
    assert {*names, "bottom", "region plate", "region core"} <= set(Picture(sh, "m.msh").texts)
    assert not (sh.folder / "ran").exists()


def test_the_mesh_of_a_field(sh):
    sh(f"{COARSE} | tee m.msh | solve --model LIN2 -o f.msh")
    assert sh("fieldconv f.msh --quantity mesh --to svg") == sh("fieldconv m.msh --to svg")


@pytest.mark.parametrize("arguments, words", [
    ("f.msh --quantity T11 -o a.png", "choose one of A, T13, T23, e13, e23, u, T"),
    ("f.msh --quantity T23 -o a.vtu", "goes with a picture"),
    ("m.msh --quantity T23 -o a.png", "solve"),
    ("f.msh --window 5,5,6,6 -o a.png", "misses the body"),
    ("f.msh --zoom 1e-30 -o a.png", "cannot be drawn"),
    ("f.msh --pixels 20 -o a.png", "200"),
    ("f.msh -o a.jpg", ".png")])
def test_refusals(sh, arguments, words):
    sh(f"{COARSE} | tee m.msh | solve --model LIN2 -o f.msh")
    sh.refuses(f"fieldconv {arguments}", words)
    assert not list(sh.folder.glob("a.*"))


def test_the_old_picture_stays_if_gnuplot_is_missing_or_stops_short(sh):
    sh(f"{COARSE} -o m.msh; echo old >a.png")
    command = f"PATH=$PWD/own {BIN}/fieldconv m.msh -o a.png"
    sh.refuses(command, "gnuplot", "install", status=1)
    sh.write("own/gnuplot", "#!/bin/sh\necho half\n")
    sh.refuses(f"chmod +x own/gnuplot; {command}", "cut short", status=1)
    assert sh.read("a.png") == "old\n"


def test_the_users_own_terminal_plays_no_part(sh):
    sh(f"{COARSE} -o m.msh; fieldconv m.msh -o a.png; GNUTERM=absent fieldconv m.msh --to png | cmp - a.png")


@pytest.mark.parametrize("name", ["a[b[1]]>2", "Smith's @RT <![CDATA[", "`x` \\n &#x41; &amp; %s"])
def test_names_stay_text_in_an_svg(sh, name):
    sh.write("part.yaml", PART.replace("name: top", "name: '" + name.replace("'", "''") + "'"))
    sh("meshgen part.yaml -o m.msh")
    assert name in Picture(sh, "m.msh").texts
