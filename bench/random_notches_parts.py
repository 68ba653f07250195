"""Random bars with the features of real ones: grooves, shoulders, undercuts, collars, ribs, holes and chamfers.

A bar lies along y and is about two units wide. Its features stand so far apart that they do not feel each other.
"""

import math
from dataclasses import dataclass, field, replace
from itertools import pairwise
from random import Random

from random_parts_problems import KNEE, LAWS, MERIDIANS, PLANES, Part, random_model, random_table
from random_parts_shapes import Corner, Oval, Piece, Shape, fillet, log_uniform

FAMILIES = {"anti-plane": ("anti-plane",), "plates": PLANES, "shafts": MERIDIANS[:3]}
PITCH = 8  # between features, and from the last to an end
STEEPEST = 25  # the exponent of a law
TAN_15 = math.tan(math.radians(15))


@dataclass(frozen=True)
class Feature:
    """Corners of the right flank, from the bottom up. One named `idle` is rounded, and no load passes it."""

    kind: str
    y: float
    before: float  # the flank's x
    after: float
    corners: tuple[Corner, ...] = ()
    hole: Oval | None = None


@dataclass(frozen=True)
class Arc:
    """A concave one."""

    centre: complex
    radius: float
    has_neck: bool  # it has a normal along x, and the load passes there


@dataclass
class Bar:
    analysis: str
    features: list[Feature]
    height: float
    left: float | None  # the x of a straight left side; without it, the right one's mirror image
    chamfers: tuple[complex, complex]  # width and height, at the bottom and the top
    force: float = 0  # along y, in units of stress and of the shape; in anti-plane shear, out of the plane
    moment: float = 0  # about x = 0
    torque: float = 0
    is_half: bool = False  # its left side is a plane of symmetry
    arcs: list[Arc] = field(default_factory=list)


def groove(rng: Random, y: float, x: float) -> Feature:
    depth, radius = rng.uniform(0.05, 0.25), log_uniform(rng, 0.01, 0.15)
    half = (depth + radius) * math.tan(rng.uniform(0.3, 1.1))
    points = [(x, y - half, 0.0), (x - depth - radius, y + rng.choice((0, rng.uniform(-0.4, 0.4))) * half, radius),
              (x, y + half, 0.0)]
    return Feature("groove", y, x, x, corners_at(points))


def ring_groove(rng: Random, y: float, x: float) -> Feature:
    depth, half, radius = rng.uniform(0.05, 0.2), rng.uniform(0.04, 0.2), log_uniform(rng, 0.005, 0.03)
    points = [(x, y - half, 0.0), (x - depth, y - half, radius), (x - depth, y + half, radius), (x, y + half, 0.0)]
    return Feature("ring groove", y, x, x, corners_at(points))


def shoulder(rng: Random, y: float, x: float) -> Feature:
    """Plain, sharp, undercut or under a collar. On a bar that is wide already, it steps down."""
    rise, radius = rng.uniform(0.15, 0.4), log_uniform(rng, 0.01, 0.1)
    low = x - rise if x > 1.1 else x
    kind = rng.choices(("shoulder", "sharp step", "undercut", "collar"), (4, 1, 3, 3))[0]
    points = [(low, y, 0.0 if kind == "sharp step" else radius), (low + rise, y, 0.0)]
    if kind == "undercut":
        depth, length = rng.uniform(0.01, 0.04), rng.uniform(0.1, 0.25)
        points[:1] = [(low, y - length - depth / TAN_15, 0), (low - depth, y - length, radius),
                      (low - depth, y, radius)]
    elif kind == "collar":
        gap, overhang = rng.uniform(0.4, 0.7) * rise, rng.uniform(0.1, 0.6)
        points[1:] = [(low + gap, y, -radius), (low + gap, y - overhang, 0), (low + rise, y - overhang, 0)]
    if low < x:
        points = [(across, 2 * y - along, rounding) for across, along, rounding in reversed(points)]
    return Feature(kind, y, x, low if low < x else x + rise, corners_at(points))


def rib(rng: Random, y: float, x: float) -> Feature:
    """An attachment with fillets, or with welds at 45°."""
    half, reach, radius = rng.uniform(0.1, 0.3), rng.uniform(0.6, 1.5), log_uniform(rng, 0.02, 0.1)
    leg = rng.choice((0, rng.uniform(0.15, 0.3)))
    lower = [(x, y - half - leg, radius), *([(x + leg, y - half, -radius)] if leg else []), (x + reach, y - half, 0.0)]
    upper = [(across, 2 * y - along, rounding) for across, along, rounding in reversed(lower)]
    return Feature("weld" if leg else "rib", y, x, x, corners_at(lower + upper))


def corners_at(points: list[tuple[float, float, float]]) -> tuple[Corner, ...]:
    """A negative radius marks an idle corner."""
    return tuple(Corner(complex(x, y), "idle" if radius < 0 else "side", abs(radius)) for x, y, radius in points)


def random_bar(rng: Random, analysis: str) -> Bar:
    left = rng.choice((0, 0, rng.uniform(0.1, 0.3)) if analysis in MERIDIANS else (None, None, -1))
    features: list[Feature] = []
    for station in range(1, 1 + rng.choice((2, 2, 3))):
        y, x = PITCH * station, features[-1].after if features else 1
        if analysis not in MERIDIANS and rng.random() < 0.2:
            centre = complex(rng.choice((0, rng.uniform(-0.3, 0.3))), y)
            features.append(Feature("hole", y, x, x,
                                    hole=Oval(f"hole{station}", centre, rng.uniform(0.05, 0.35), 1, 0, True)))
        else:
            features.append(rng.choice((groove, ring_groove, shoulder, shoulder, rib))(rng, y, x))
    if all(feature.kind == "sharp step" for feature in features):
        return random_bar(rng, analysis)

    def chamfer() -> complex:
        return rng.choice((0, 1, 1)) * rng.uniform(0.02, 0.1) * complex(1, math.tan(rng.uniform(0.25, 1.3)))
    return Bar(analysis, features, features[-1].y + PITCH, left, (chamfer(), chamfer()))


def alone(bar: Bar, feature: Feature) -> Bar:
    """With one feature and no chamfer, under the same loads."""
    return replace(bar, features=[feature], chamfers=(0, 0), arcs=[])


def halved(bar: Bar) -> Bar | None:
    """If the bar and its loads are symmetric."""
    if bar.left is not None or bar.moment or any(feature.hole for feature in bar.features):
        return None
    return replace(bar, left=0, force=bar.force / 2, is_half=True, arcs=[])


def right_flank(bar: Bar) -> list[Corner]:
    low, high = complex(bar.features[0].before, 0), complex(bar.features[-1].after, bar.height)
    bottom, top = bar.chamfers
    start = [low - bottom.real, low + 1j * bottom.imag] if bottom else [low]
    end = [high - 1j * top.imag, high - top.real] if top else [high]
    return [*(Corner(point, "side") for point in start), *(c for feature in bar.features for c in feature.corners),
            *(Corner(point, "side") for point in end)]


def shape_of(bar: Bar) -> Shape:
    """Also fills the bar's list of arcs."""
    right = right_flank(bar)
    left = [replace(corner, point=-corner.point.conjugate()) for corner in reversed(right)]
    if bar.left is not None:
        left = [Corner(complex(bar.left, y), "inner") for y in (bar.height, 0)]
    corners = [replace(left[-1], name="bottom"), *right[:-1], replace(right[-1], name="top"), *left[:-1]]
    shape = Shape(bar.height, ovals=[feature.hole for feature in bar.features if feature.hole])
    bar.arcs = [Arc(hole.centre, hole.radius, True) for hole in shape.ovals]
    for before, corner, after in zip(corners[-1:] + corners, corners, corners[1:] + corners):
        if not corner.radius:
            shape.pieces.append(Piece("side" if before.name == "idle" else before.name, corner.point))
            continue
        arc = fillet(before.point, corner.point, after.point, corner.radius)
        shape.pieces += [Piece("side", arc[0]), Piece("side", arc[4], arc[2])]
        way = (corner.point - before.point) / abs(corner.point - before.point)
        radius = abs(arc[4] - arc[0])**2 / (2 * abs(((arc[4] - arc[0]) / way).imag))
        bar.arcs.append(Arc(arc[0] - 1j * way * radius, radius, corner.name != "idle"))
    shape.singular = ["sharp step" for feature in bar.features if feature.kind == "sharp step"]
    return shape


def neck(bar: Bar, arc: Arc) -> list[tuple[float, float]]:
    """The stretches of material in the narrowest section at an arc."""
    if hole := next((feature for feature in bar.features if feature.hole and feature.hole.centre == arc.centre), None):
        return [(-hole.before if bar.left is None else bar.left, arc.centre.real - arc.radius),
                (arc.centre.real + arc.radius, hole.before)]
    root = abs(arc.centre.real) - arc.radius
    return [(-root if bar.left is None else bar.left, root)]


def integral(stretches: list[tuple[float, float]], power: int, about: float = 0) -> float:
    return sum((high - about)**(power + 1) - (low - about)**(power + 1) for low, high in stretches) / (power + 1)


def nominal(bar: Bar, stretches: list[tuple[float, float]], x: float, sign: float) -> float:
    """What a handbook gives at the fibre x of a section, for the principal stress of this sign."""
    if bar.analysis in MERIDIANS:
        outer, inertia = stretches[-1][1], math.pi * integral(stretches, 3)
        normal = bar.force / (2 * math.pi * integral(stretches, 1)) + sign * abs(bar.moment) * outer / inertia
        return normal / 2 + sign * math.hypot(normal / 2, bar.torque * outer / (2 * inertia))
    area = integral(stretches, 0)
    if bar.analysis == "anti-plane" or bar.is_half:
        return (abs(bar.force) if bar.analysis == "anti-plane" else bar.force) / area
    centroid = integral(stretches, 1) / area
    return bar.force / area + (bar.moment - bar.force * centroid) * (x - centroid) / integral(stretches, 2, centroid)


def choose_loads(rng: Random, bar: Bar) -> None:
    """The weakest section is at 30 to 90 % of the stress at which the laws bend."""
    def either() -> float:
        return rng.choice((-1, 1)) * rng.uniform(0.2, 1)
    bar.force = 0 if bar.analysis in ("shaft-torsion", "shaft-bending") else either()
    if bar.analysis in PLANES and rng.random() < 0.5:
        bar.moment = either() / 3
    elif bar.analysis == "shaft-torsion":
        bar.torque = either()
    elif bar.analysis == "shaft-bending":
        bar.moment, bar.force, bar.torque = either(), rng.choice((0, 4 * either())), rng.choice((0, 2 * either()))
    shape_of(bar)
    plain = [[(-x if bar.left is None else bar.left, x)] for f in bar.features for x in (f.before, f.after)]
    highest = max(abs(nominal(bar, stretches, x, sign))
                  for stretches in plain + [neck(bar, arc) for arc in bar.arcs if arc.has_neck]
                  for x in (stretches[0][0], stretches[-1][1]) for sign in (-1, 1))
    is_sheared = bar.analysis in ("anti-plane", "shaft-torsion")
    scale = rng.uniform(0.3, 0.9) * KNEE * (1 if is_sheared else math.sqrt(3)) / highest
    bar.force, bar.moment, bar.torque = scale * bar.force, scale * bar.moment, scale * bar.torque


def loaded(bar: Bar, template: Part, factor: float = 1) -> Part:
    """The bar with the template's size and material, under its loads times a factor."""
    part = replace(template, shape=shape_of(bar), boundaries={}, options=[])
    if bar.analysis in MERIDIANS:
        loads = {"force": bar.force * part.size**2, "moment": bar.moment * part.size**3,
                 "torque": bar.torque * part.size**3}
        part.options = [f"--{name}={factor * value!r}" for name, value in loads.items() if value]
        return part
    pieces = part.shape.pieces
    for start, end in pairwise(pieces[-1:] + pieces):
        if end.name not in ("top", "bottom"):
            continue
        span = [(min(start.end.real, end.end.real), max(start.end.real, end.end.real))]
        at_zero, at_one = (factor * nominal(bar, span, x, 1) for x in (0, 1))
        if bar.analysis == "anti-plane":
            part.boundaries[end.name] = {"traction": math.copysign(at_zero,
                                                                   bar.force * (1 if end.name == "top" else -1))}
        else:
            part.boundaries[end.name] = {"pressure": f"{-at_zero!r} - ({at_one - at_zero!r}) * X"}
    if bar.is_half and bar.analysis in PLANES:
        part.boundaries["inner"] = "symmetry"
    return part


def random_case(family: str, seed: int) -> tuple[Bar, Part]:
    """The bar, and a part with its size and material."""
    rng = Random(f"notches {family} {seed}")
    analysis = FAMILIES[family][seed % len(FAMILIES[family])]
    law = "linear" if analysis == "shaft-bending" else LAWS[seed % len(LAWS)]
    mu = log_uniform(rng, 2e10, 8e10)
    model = random_model(rng, law, mu, analysis)
    if law == "ramberg-osgood":
        model["n"] = rng.uniform(3, STEEPEST)
    linear = {"law": "linear", "mu": mu, **({"bulk": {"K": model["bulk"]["K"]}} if "bulk" in model else {}),
              **({"nu": model["nu"]} if "nu" in model else {})}
    bar = random_bar(rng, analysis)
    choose_loads(rng, bar)
    return bar, Part(analysis, log_uniform(rng, 2e-3, 1), 0, {"body": model, "linear": linear}, random_table(rng, mu))
