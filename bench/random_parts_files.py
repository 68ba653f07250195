"""Lays a random part somewhere in the plane, and writes its input files. JSON is YAML too."""

import cmath
import json
import math
import re
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Any

from random_parts_problems import MERIDIANS, Part, Vector
from random_parts_shapes import Oval


@dataclass(frozen=True)
class Placement:
    """Mirrors in the x axis, turns, shifts and scales, in this order."""

    size: float
    turn: complex = 1
    shift: complex = 0
    mirrored: bool = False

    def direction(self, way: complex) -> complex:
        return self.turn * (way.conjugate() if self.mirrored else way)

    def point(self, point: complex) -> list[float]:
        placed = self.size * (self.direction(point) + self.shift)
        return [placed.real, placed.imag]

    def unplaced(self, x: float, y: float) -> complex:
        point = (complex(x, y) / self.size - self.shift) / self.turn
        return point.conjugate() if self.mirrored else point

    def keeps_y(self) -> bool:
        return self.direction(1j) == 1j

    def formula(self, text: str) -> str:
        """Puts the inverse map in place of X and Y."""
        def coordinate(match: re.Match[str]) -> str:
            axis = self.direction(1 if match[0] == "X" else 1j)
            return (f"(({axis.real!r}) * (x / {self.size!r} - ({self.shift.real!r}))"
                    f" + ({axis.imag!r}) * (y / {self.size!r} - ({self.shift.imag!r})))")
        return re.sub("[XY]", coordinate, text)

    def setting(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {key: self.setting(item) for key, item in value.items()}
        if isinstance(value, Vector):
            way = self.direction(value.direction)
            return [f"({share!r}) * {self.formula(value.formula)}" for share in (way.real, way.imag)]
        return self.formula(value) if isinstance(value, str) else value


def other_placement(part: Part, seed: int) -> Placement:
    """T23 turns with the part, so every other anti-plane copy is only mirrored and shifted."""
    rng = Random(f"copy {seed}")
    shift, mirrored = complex(rng.uniform(-3, 3), rng.uniform(-3, 3)), rng.random() < 0.5
    if part.analysis in MERIDIANS:
        return Placement(part.size, 1, 1j * shift.imag, mirrored)
    if part.analysis == "anti-plane" and seed % 2 == 0:
        return Placement(part.size, -1, shift, True)
    return Placement(part.size, cmath.rect(1, rng.uniform(0, 2 * math.pi)), shift, mirrored)


def contour(oval: Oval, place: Placement) -> dict[str, Any]:
    centre, radius = place.point(oval.centre), place.size * oval.radius
    label = {"name": oval.name} if oval.is_hole else {"region": "insert"}
    if oval.ratio == 1:
        return {**label, "circle": {"centre": centre, "radius": radius}}
    angle = math.degrees(cmath.phase(place.direction(cmath.rect(1, oval.angle))))
    return {**label, "ellipse": {"centre": centre, "semi_axes": [radius, radius * oval.ratio], "angle": angle}}


def outline(part: Part, place: Placement) -> dict[str, Any]:
    shape = part.shape
    renamed = {"top": "bottom", "bottom": "top"} if part.analysis in MERIDIANS and place.mirrored else {}
    path = []
    for piece in shape.pieces[1:] + shape.pieces[:1]:
        end = place.point(piece.end)
        step: dict[str, Any] = {"name": renamed.get(piece.name, piece.name)}
        step |= {"line_to": end} if piece.through is None else {"arc_to": end, "through": place.point(piece.through)}
        path.append(step)
    return {"boundary": {"region": "body", "start": place.point(shape.pieces[0].end), "path": path},
            "holes": [contour(oval, place) for oval in shape.ovals if oval.is_hole],
            "inclusions": [contour(oval, place) for oval in shape.ovals if not oval.is_hole],
            "tip": None if shape.tip is None else place.point(shape.tip)}


def problem(part: Part, place: Placement) -> dict[str, Any]:
    return {"analysis": None if part.analysis == "anti-plane" else part.analysis,
            "load": part.load if part.boundaries else None,
            "boundaries": place.setting(part.boundaries),
            "body_force": place.setting(part.body_force),
            **place.setting(part.further),
            "regions": {"insert": "insert"} if any(not oval.is_hole for oval in part.shape.ovals) else None}


def write_copy(part: Part, place: Placement, folder: Path, name: str) -> None:
    """Writes NAME-outline.yaml, NAME-problem.yaml and the materials."""
    (folder / "curve.csv").write_text(part.table)
    documents = {f"{name}-outline": outline(part, place), f"{name}-problem": problem(part, place),
                 "materials": {"models": part.models}}
    for stem, document in documents.items():
        given = {key: value for key, value in document.items() if value}
        (folder / f"{stem}.yaml").write_text(json.dumps(given, indent=1) + "\n")
