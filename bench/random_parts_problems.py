"""Random materials, loads and supports. Formulas are in the shape's own coordinates X and Y."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random
from typing import Any

from random_parts_shapes import SHARP_NOTCH, Shape, Style, log_uniform, random_shape

PLANES = ("plane-stress", "plane-strain")
MERIDIANS = ("axisymmetric", "shaft-torsion", "shaft-bending", "shaft")
ANALYSES = ("anti-plane", *PLANES, "section-torsion", *MERIDIANS)
LAWS = ("linear", "power", "strain-limiting", "ramberg-osgood", "table")
TYPED_LAWS = ("typed", "bounded", "coupled-limiting", "coupled-power", "uneven")
FIRST_TYPED_SEED = 1000  # the parts from this one on have those laws
KNEE = 2e8  # the shear stress at which every law is clearly nonlinear
ANY_LEAN = (-1, 0, 1)


@dataclass(frozen=True)
class Vector:
    """A formula times a direction, which turns with the part."""

    formula: str
    direction: complex


@dataclass
class Part:
    analysis: str
    size: float  # metres per unit of the shape
    load: float
    models: dict[str, dict[str, Any]]
    table: str
    shape: Shape = field(default_factory=lambda: Shape(1))
    boundaries: dict[str, Any] = field(default_factory=dict)
    body_force: Vector | None = None
    options: list[str] = field(default_factory=list)
    further: dict[str, Any] = field(default_factory=dict)  # keys of the problem file
    probe_options: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Profile:
    """A load along the top, as a formula and as the same function."""

    formula: str
    value: Callable[[float], float]
    vanishes_at_ends: bool = False

    def moment(self, power: int, steps: int = 4000) -> float:
        """The integral of (x - 1/2)^power times the load from 0 to 1, by Simpson's rule."""
        weights = [1, *([4, 2] * (steps // 2))[:-1], 1]
        return sum(w * (i / steps - 0.5)**power * self.value(i / steps) for i, w in enumerate(weights)) / (3 * steps)

    def counterweight(self) -> str:
        """The linear load with the same force and moment."""
        return f"({self.moment(0)!r} + ({12 * self.moment(1)!r}) * (X - 0.5))"


def random_profile(rng: Random) -> Profile:
    slope, at, width = rng.uniform(-1.5, 1.5), rng.uniform(0.3, 0.7), log_uniform(rng, 0.005, 0.05)
    return rng.choice([
        Profile("1", lambda x: 1),
        Profile(f"(1 + ({slope!r}) * (X - 0.5))", lambda x: 1 + slope * (x - 0.5)),
        Profile("2 * sin(pi * X)^2", lambda x: 2 * math.sin(math.pi * x)**2, True),
        Profile(f"(0.7 + 2 * exp(-((X - {at!r}) / {width!r})^2))",
                lambda x: 0.7 + 2 * math.exp(-((x - at) / width)**2))])


def random_typed_model(rng: Random, law: str, mu: float, analysis: str) -> dict[str, Any]:
    """A law that needs format version 3. Where the analysis keeps the volume, the uneven one does not dilate."""
    bulk, hooke = mu * rng.uniform(1.5, 4), "t^2 / (2 * mu) + p^2 / (18 * K)"
    limited = "(1 + (sqrt(2 * t^2 + p^2 / 3) / tau)^a)^(-1 / a) / (2 * mu)"
    if law == "bounded":
        return {"law": "strain-limiting", "mu": mu, "tau": 4 * KNEE, "a": rng.uniform(1, 2),
                "bulk": {"K": bulk, "tau": 6 * KNEE, "a": rng.uniform(1, 2)}}
    uneven = (f"(sqrt(t^2 + p^2 / 9) + {rng.uniform(-0.2, 0.2)!r} * p)^4" if analysis in (*PLANES, "axisymmetric")
              else "t^4 + max(p, 0)^4")
    parameters: dict[str, dict[str, Any]] = {
        "typed": {"sigma": "cosh(t / tau) / (2 * mu)", "sigma1": "(1 + (p / (3 * tau))^2) / (3 * K)", "K": bulk},
        "coupled-limiting": {"sigma": limited, "sigma1": limited, "tau": 4 * KNEE, "a": rng.uniform(1, 2)},
        "coupled-power": {"energy": f"{hooke} + tau^2 / (n * mu) * ((t^2 + p^2 / 30) / tau^2)^(n / 2)", "K": bulk,
                          "n": rng.uniform(3, 7)},
        "uneven": {"energy": f"{hooke} + ({uneven}) / (8 * mu * tau^2)", "K": bulk}}
    return {"law": "formula", "mu": mu, "tau": KNEE, **parameters[law]}


def random_model(rng: Random, law: str, mu: float, analysis: str) -> dict[str, Any]:
    if law in TYPED_LAWS:
        return random_typed_model(rng, law, mu, analysis)
    parameters: dict[str, dict[str, Any]] = {
        "linear": {"mu": mu},
        "power": {"mu": mu, "tau0": KNEE, "q": rng.choice((rng.uniform(1.6, 2), rng.uniform(2, 6)))},
        "strain-limiting": {"mu": mu, "tau": 4 * KNEE, "a": rng.uniform(1, 2)},
        "ramberg-osgood": {"mu": mu, "tau0": KNEE, "alpha": rng.uniform(0.2, 1), "n": rng.uniform(3, 9)},
        "table": {"file": "curve.csv", "stress_unit": "Pa", "strain": "engineering"}}
    model: dict[str, Any] = {"law": law, **parameters[law]}
    if analysis in PLANES and law == "power" and rng.random() < 0.5:
        model["bulk"] = {"K": mu * rng.uniform(1.5, 4), "tau": 3 * KNEE, "s": rng.uniform(2, 3)}
    elif analysis != "anti-plane":
        model["nu"] = rng.uniform(0.1, 0.42)
    return model


def random_table(rng: Random, mu: float) -> str:
    """A straight line up to the knee, and hardening beyond it."""
    exponent = rng.uniform(1.5, 3)
    rows = [(KNEE * t, KNEE / mu * (t + max(0, t - 1)**exponent)) for t in (0.5, 1, 1.3, 1.7, 2.2, 3, 5, 9, 20)]
    return "stress,strain\n" + "".join(f"{stress!r},{strain!r}\n" for stress, strain in rows)


def load_anti_plane(rng: Random, part: Part) -> None:
    profile, is_held = random_profile(rng), rng.random() < 0.5
    bottom_leans = (-1, 0) if is_held and rng.random() < 0.85 else ANY_LEAN
    part.shape = random_shape(rng, Style(bottom_leans, ANY_LEAN))
    part.boundaries = {"top": {"traction": f"F * {profile.formula}"},
                       "bottom": {"displacement": 0} if is_held else {"traction": f"-F * {profile.counterweight()}"}}
    if is_held and part.shape.bottom_is_obtuse:
        part.shape.singular.append("support at an obtuse corner")


def load_plane(rng: Random, part: Part) -> None:
    """A load that ends in a corner other than a right one vanishes there, so that the corner's stress has a limit."""
    profile = random_profile(rng)
    case = rng.choice(("free", "free", "symmetry", "weight", "bore", "bearing", "pinned", "clamped"))
    part.shape = random_shape(rng, Style(ANY_LEAN if case == "pinned" else (0,),
                                         ANY_LEAN if profile.vanishes_at_ends else (0,),
                                         needs_hole=case in ("bore", "bearing", "pinned")))
    way = complex(rng.uniform(-0.3, 0.3) if case == "pinned" and profile.vanishes_at_ends else 0, 1)
    pull = rng.choice([{"traction": Vector(f"F * {profile.formula}", way)}, {"pressure": f"-F * {profile.formula}"}])
    part.boundaries = {"top": pull, "bottom": "symmetry"}
    if case == "free":
        part.boundaries["bottom"] = {"pressure": f"-F * {profile.counterweight()}"}
    elif case == "weight":
        part.body_force = Vector(repr(rng.uniform(-0.5, 0.5) * part.load / part.size), 1j)
    elif case == "bore":
        part.boundaries["oval0"] = {"pressure": f"{rng.uniform(0.3, 1.5)!r} * F"}
    elif case == "bearing":
        hole = part.shape.ovals[0]
        pressure = f"3 * F * max(0, (Y - {hole.centre.imag!r}) / {hole.radius!r})^2"
        part.boundaries = {hole.name: {"pressure": pressure}, "bottom": "symmetry"}
    elif case == "pinned":
        part.load /= 4  # the pin is that much narrower than the top
        part.boundaries = {"top": pull, "oval0": {"displacement": {"x": 0, "y": 0}}}
    elif case == "clamped":
        part.boundaries["bottom"] = {"displacement": {"x": 0, "y": 0}}
        part.shape.singular.append("clamped corner")


def load_section(rng: Random, part: Part) -> None:
    part.shape = random_shape(rng, Style(ANY_LEAN, ANY_LEAN))
    mu = part.models["body"].get("mu")
    limits_strain = any("a" in model for model in part.models.values())
    if mu and not limits_strain and rng.random() < 0.5:
        part.options = [f"--twist={2 * part.load / (mu * part.size)!r}"]
    else:
        part.options = [f"--torque={0.2 * part.shape.height * part.load * part.size**3!r}"]


def load_meridian(rng: Random, part: Part) -> None:
    bore = rng.choice((0, rng.uniform(0.1, 0.4)))
    part.shape = random_shape(rng, Style(inner_radius=bore))
    polar_moment = math.pi / 2 * (1 - bore**4) * part.size**3
    area = math.pi * (1 - bore**2) * part.size**2
    if part.analysis == "shaft":
        is_linear = all(model["law"] == "linear" for model in part.models.values())
        sections = {"force": area, "torque": polar_moment} | ({"moment": polar_moment / 2} if is_linear else {})
        part.options = [f"--{name}={rng.uniform(-0.7, 0.7) * part.load * size!r}" for name, size in sections.items()]
        return
    option, section = {"axisymmetric": ("force", area),
                       "shaft-torsion": ("torque", polar_moment),
                       "shaft-bending": ("moment", polar_moment / 2)}[part.analysis]
    if part.analysis == "axisymmetric" and bore and rng.random() < 0.5:
        part.boundaries = {"inner": {"pressure": "F"}}
    else:
        part.options = [f"--{option}={part.load * section!r}"]


def add_real_loads(rng: Random, part: Part, mu: float) -> None:
    """Heat, a spin or a pin, each of which adds some tenths to the stress; and every other part swings."""
    for model in part.models.values():
        model |= {"density": rng.uniform(2e3, 9e3), "expansion": rng.uniform(8e-6, 2e-5), "cyclic": "elastic"}
        if model["law"] in ("ramberg-osgood", "table"):
            model["cyclic"] = "masing"
    if SHARP_NOTCH not in part.shape.singular and rng.random() < 0.6:
        part.further["temperature"] = f"{0.2 * part.load / (mu * 1e-5)!r} * (X^2 + {rng.uniform(-1, 1)!r} * sin(Y))"
    if part.analysis in MERIDIANS and rng.random() < 0.6:
        part.further["spin"] = math.sqrt(0.5 * abs(part.load) / 8e3) / part.size
    holes = [oval for oval in part.shape.ovals if oval.is_hole and oval.ratio == 1 and oval.name not in part.boundaries]
    if part.boundaries.get("bottom") == "symmetry" and holes:
        part.further["thickness"] = 0.1 * part.size
        force = rng.uniform(-0.2, 0.2) * part.load * holes[0].radius * part.size**2
        part.boundaries[holes[0].name] = {"pin": Vector(repr(force), 1j)}
    has_insert = any(not oval.is_hole for oval in part.shape.ovals)
    if rng.random() < 0.5 and not (has_insert and part.models["body"]["cyclic"] == "masing"):
        part.further["ratio"] = rng.uniform(-0.9, 0.6)
        part.probe_options = ["--case", "amplitude"]


def random_part(analysis: str, seed: int, real_loads: bool = False) -> Part:
    rng = Random(f"{analysis} {seed}")
    laws = LAWS[:1] if analysis == "shaft-bending" else LAWS
    own = TYPED_LAWS if seed >= FIRST_TYPED_SEED and analysis != "shaft-bending" else laws
    mu = log_uniform(rng, 2e10, 8e10)
    models = {"body": random_model(rng, own[seed % len(own)], mu, analysis),
              "insert": random_model(rng, rng.choice(laws[:2]), mu * log_uniform(rng, 0.2, 5), analysis)}
    load = rng.choice((-1, 1)) * rng.uniform(0.3, 1) * KNEE
    part = Part(analysis, log_uniform(rng, 2e-3, 3), load, models, random_table(rng, mu))
    if analysis in PLANES:
        load_plane(rng, part)
    elif analysis in MERIDIANS:
        load_meridian(rng, part)
    else:
        (load_anti_plane if analysis == "anti-plane" else load_section)(rng, part)
    if real_loads:
        add_real_loads(rng, part, mu)
    return part
