"""Writes a deck for CalculiX, runs it, and reads the stresses at the nodes."""

from pathlib import Path

import numpy as np

from block_mesh import Array, Mesh
from measure import Run, run

ENTRIES_PER_LINE = 16  # CalculiX's limit
TENSOR = [[0, 3, 5], [3, 1, 4], [5, 4, 2]]  # the places of the components in a result file


def mesh_cards(mesh: Mesh, element: str, watched: Array) -> list[str]:
    cards = ["*NODE"]
    cards += [f"{node}, " + ", ".join(f"{x:.12e}" for x in point) for node, point in enumerate(mesh.points, 1)]
    cards.append(f"*ELEMENT, TYPE={element}, ELSET=BODY")
    for number, cell in enumerate(mesh.cells + 1, 1):
        entries = [str(entry) for entry in (number, *cell)]
        cards.append(",\n".join(", ".join(entries[i:i + ENTRIES_PER_LINE])
                                for i in range(0, len(entries), ENTRIES_PER_LINE)))
    return [*cards, "*NSET, NSET=WATCHED", *(str(node + 1) for node in watched)]


def step_cards(fixed: list[tuple[int, int]], pulls: Array, controls: list[str]) -> list[str]:
    """One increment. `fixed` holds pairs of node and axis, and `pulls` each node's force along y."""
    return ["*BOUNDARY", *(f"{node + 1}, {axis + 1}" for node, axis in fixed), "*STEP", *controls, "*STATIC", "1, 1",
            "*CLOAD", *(f"{node + 1}, 2, {pulls[node]:.12e}" for node in np.flatnonzero(pulls)),
            "*NODE FILE, NSET=WATCHED", "S, NOE", "*END STEP"]


def stresses(cards: list[str], watched: Array, folder: Path) -> tuple[Run, Array]:
    """The run of ccx alone, and the last stress of each watched node."""
    (folder / "job.inp").write_text("\n".join(cards) + "\n")
    (folder / "job.frd").unlink(missing_ok=True)
    done = run(["ccx", "job"], folder)
    if "*ERROR" in done.output:
        raise SystemExit(f"CalculiX failed:\n{done.output[-2000:]}")
    block = (folder / "job.frd").read_text().split(" -4  STRESS")[-1].split("\n -3")[0]
    rows = {int(line[3:13]) - 1: [float(line[i:i + 12]) for i in range(13, 85, 12)]
            for line in block.splitlines() if line.startswith(" -1")}
    return done, np.array([rows[node] for node in watched])[:, TENSOR]


def principal_stresses(cards: list[str], watched: Array, folder: Path) -> tuple[Run, Array]:
    """The same with the rising principal stresses."""
    done, tensors = stresses(cards, watched, folder)
    return done, np.linalg.eigvalsh(tensors)


def von_mises(principal: Array) -> Array:
    return np.sqrt(((principal - np.roll(principal, 1, axis=1)) ** 2).sum(axis=1) / 2)


def peak(positions: Array, values: Array) -> float:
    """The largest value along a line of nodes: at an end, or the top of the parabola through three nodes."""
    top = int(values.argmax())
    if top in (0, len(values) - 1):
        return float(values[top])
    a, b, c = np.polyfit(positions[top - 1:top + 2] - positions[top], values[top - 1:top + 2], 2)
    return float(c - b * b / (4 * a))
