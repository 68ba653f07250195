"""The package's portable build, which picks its vector kernels when it runs, against the build for this processor."""

import shlex
from functools import partial
from pathlib import Path

from measure import BENCH, in_turns, pipeline
from plates import pulled_plate
from protocol import protocol_script
from six_digits import sheared_plate

HOME = BENCH.parent
# By name: the script, and how often it is timed.
JOBS = {"accuracy": (sheared_plate(1e-6), 15), "plate": (pulled_plate("steel"), 15),
        "protocol": (protocol_script(6), 3)}


def package(folder: Path) -> None:
    pipeline(f"{shlex.quote(str(HOME / 'scripts' / 'build'))} package", folder)
    builds = (None, HOME / "build-package" / "bin")
    for name, (script, repeats) in JOBS.items():
        native, portable = in_turns([partial(pipeline, script, folder, tools=tools) for tools in builds], repeats)
        print(f"  {name:8} native {native.seconds:.3f} s, package {portable.seconds:.3f} s, "
              f"{portable.seconds / native.seconds:.2f} times as long")
