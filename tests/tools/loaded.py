"""What the tests of loads, cases and cycles share."""

import json

from solids import ELASTIC

RHO, ALPHA = 7850, 12e-6
CYCLIC = {"law": "ramberg-osgood", "E": 2e11, "nu": 0.3, "K": 1.2e9, "n_prime": 0.16}
MODELS = {"elastic": ELASTIC | {"density": "7.85 g/cm3", "expansion": "12e-6 1/K"}, "bare": ELASTIC, "cyclic": CYCLIC,
          "soft": {"law": "linear", "E": 7e10, "nu": 0.3, "expansion": 23e-6, "density": 2700},
          "alloy": {"law": "power", "mu": 22e9, "tau0": 5e8, "q": 3, "nu": 0.3}}
SHOULDER = "meshgen --shape shoulder --diameter 40mm --minor 32mm --rc 2mm --height 120mm"
HOLE = "meshgen --shape hole --rc 5mm --width 40mm --height 100mm"
STRESSES = ["T11", "T22", "T33", "T12"]


def path(*steps):
    """A closed contour through (name, x, y) in millimetres; a name is that of the side that ends there."""
    return {"start": [steps[-1][1] / 1e3, steps[-1][2] / 1e3],
            "path": [{"name": name, "line_to": [x / 1e3, y / 1e3]} for name, x, y in steps]}


def rectangle(left, right, height):
    return path(("bottom", right, 0), ("outer", right, height), ("top", left, height), ("inner", left, 0))


def solve(sh, part, problem, options="", model="elastic", name="field"):
    """The command that solves a standard part or an outline into NAME.msh."""
    sh.write("materials.yaml", json.dumps({"models": MODELS}))
    sh.write(f"{name}.yaml", problem if isinstance(problem, str) else json.dumps(problem))
    if not isinstance(part, str):
        sh.write("part.yaml", json.dumps(part))
        part = "meshgen part.yaml"
    return f"{part} | solve --materials materials.yaml --model {model} --problem {name}.yaml {options} -o {name}.msh"


def at(sh, *points, options="", name="field"):
    return sh.rows(f"probe {name}.msh {options} " + " ".join(f"--at {x}mm,{y}mm" for x, y in points))
