"""The paper's protocol: quadratic elements on a ladder of adapted meshes."""

from pathlib import Path

import meshio
import numpy as np

from measure import MESHGEN, OPTIONS, SOLVE_ALL, largest_error, peer, pipeline, save_points, true_stresses


def protocol_script(levels: int) -> str:
    steps = ["rm -f mesh?.msh field?.msh", f"{MESHGEN} -o mesh0.msh", f"{SOLVE_ALL} mesh0.msh --binary -o field0.msh"]
    for level in range(1, levels):
        steps += [f"refine field{level - 1}.msh --binary -o mesh{level}.msh",
                  f"solve mesh{level}.msh --binary -o field{level}.msh"]
    return "\n".join([*steps, f"probe --summary field{levels - 1}.msh"])


def save_upper_half(path: Path) -> str:
    mesh = meshio.read(path, "gmsh")
    corners = mesh.cells_dict["triangle6"][:, :3]
    used, cells = np.unique(corners[mesh.points[corners, 1].mean(axis=1) > 0.5], return_inverse=True)
    np.savez(path.with_suffix(".npz"), points=mesh.points[used, :2], cells=cells.reshape(-1, 3).astype("uintp"))
    return path.with_suffix(".npz").name


def protocol(folder: Path) -> None:
    levels = 4 if OPTIONS.small else 6
    truth = true_stresses(folder)
    runs = [pipeline(protocol_script(count), folder, 3 if count == levels else 1) for count in range(1, levels + 1)]
    meshes = [save_upper_half(folder / f"mesh{level}.msh") for level in range(levels)]
    peer("peer_fenics.py", meshes[:1], folder)  # so that the compiler's memory is not counted
    fenics = peer("peer_fenics.py", meshes, folder)
    records, ours = fenics.records(), runs[-1]
    times = np.cumsum([record["seconds"] for record in records])
    errors = [largest_error(record["stresses"], truth) for record in records]
    our_errors = [largest_error(r.column("T23_max"), truth) for r in runs]
    idle = records[-1]["idle_megabytes"]
    megabytes = fenics.megabytes - idle
    print(f"  {levels} levels, {records[-1]['dofs']} DOFs in the half at the end\n"
          f"  notchkit {ours.seconds:.2f} s, {ours.megabytes:.0f} MB, error {our_errors[-1]:.1e}\n"
          f"  FEniCS   {times[-1]:.2f} s, {megabytes:.0f} MB without {idle:.0f} MB of idle interpreter, "
          f"error {errors[-1]:.1e}\n"
          f"  {times[-1] / ours.seconds:.1f} times as fast, in {ours.megabytes / megabytes:.2f} of the memory")
    save_points("notchkit-levels", zip((r.seconds for r in runs), our_errors))
    save_points("FEniCS", zip(times, errors))
