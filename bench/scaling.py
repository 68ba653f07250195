"""Large solves: growth with the number of unknowns, and two threads."""

from dataclasses import dataclass
from pathlib import Path

from measure import MATERIALS, OPTIONS, Run, median_run, node_count, pipeline

ROUNDS = 3
# The notch is off the middle, so that all unknowns are solved for, and not half of them.
OUTLINE = """
boundary:
  start: [0, 0]
  path:
    - {name: bottom, line_to: [1, 0]}
    - {name: right, line_to: [1, 1]}
    - {name: top, line_to: [0, 1]}
    - {name: notch, line_to: [0.42, 0.45], round: 0.001}
    - {name: notch, line_to: [0, 0]}
"""


@dataclass
class Job:
    name: str
    unknowns_per_node: int
    linear: str  # the options of the solve that guides the mesh
    nonlinear: str  # and of the one that is timed


ANTI_PLANE = Job("anti-plane", 1, "--model LIN2", "--model NLS2")
PULLED = f"--analysis plane-strain {MATERIALS} --load 5MPa --order 2"
PLANE_STRAIN = Job("plane-strain", 2, f"{PULLED} --model elastic", f"{PULLED} --model steel")


def largest_size() -> int:
    return 250_000 if OPTIONS.small else 2_500_000


def bare_mesh(job: Job, unknowns: int, folder: Path) -> str:
    """An adapted mesh of order 2 with about this many unknowns, and no starting guess."""
    name = f"{job.name}-{unknowns}.msh"
    if not (folder / name).exists():
        (folder / "outline.yaml").write_text(OUTLINE)
        pipeline(f"meshgen outline.yaml -o {name}", folder)
        for rounds_left in (3, 2, 1):
            factor = (unknowns / job.unknowns_per_node / node_count(folder / name)) ** (1 / rounds_left)
            pipeline(f"solve {job.linear} {name} | refine --growth {factor} -o {name}", folder)
    return name


def back_to_back(job: Job, first: str, second: str, folder: Path) -> tuple[Run, Run, str]:
    """The median runs with two sets of options, which take turns with no pause, and each round's ratio of times."""
    def solve(options: str, output: str) -> Run:
        (folder / output).unlink(missing_ok=True)
        return pipeline(f"solve {job.nonlinear} {options} -o {output}", folder)

    rounds = [(solve(first, "first.msh"), solve(second, "second.msh")) for _ in range(ROUNDS)]
    ratios = ", ".join(f"{b.seconds / a.seconds:.2f}" for a, b in rounds)
    return median_run(a for a, _ in rounds), median_run(b for _, b in rounds), ratios


def growth(job: Job, folder: Path) -> None:
    names = [bare_mesh(job, unknowns, folder) for unknowns in (largest_size() // 10, largest_size())]
    few, many = (job.unknowns_per_node * node_count(folder / name) for name in names)
    small, large, ratios = back_to_back(job, names[0], names[1], folder)
    print(f"  {few} to {many} unknowns, {many / few:.1f} times\n"
          f"  {small.seconds:.2f} s to {large.seconds:.2f} s, {large.seconds / small.seconds:.1f} times "
          f"(by round: {ratios})\n"
          f"  {small.megabytes:.0f} MB to {large.megabytes:.0f} MB, {large.megabytes / small.megabytes:.1f} times")


def threads(job: Job, folder: Path) -> None:
    name = bare_mesh(job, largest_size(), folder)
    two, one, ratios = back_to_back(job, f"--threads 2 {name}", name, folder)
    pipeline("cmp first.msh second.msh", folder)
    print(f"  {job.unknowns_per_node * node_count(folder / name)} unknowns, the same bytes\n"
          f"  {one.seconds:.2f} s to {two.seconds:.2f} s, {one.seconds / two.seconds:.2f} times as fast "
          f"(by round: {ratios})")
