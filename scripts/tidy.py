#!/usr/bin/python3
"""Runs clang-tidy on C++ sources, several of one folder at a time.

Most of its time goes into the library headers, which a batch reads once. Sources whose private names collide go into
different batches, and a batch that does not compile as one is checked file by file.
"""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby
from pathlib import Path

BATCH = 12
DECLARED = re.compile(r"^(?:class|struct|enum class|using) (\w+)|^[\w\[].*?\b(\w+)(?:\(| =|\{)", re.MULTILINE)


def private_names(source: Path) -> set[str]:
    text = source.read_text()
    private = "".join(re.findall(r"^namespace \{$(.*?)^\}  // namespace$", text, re.MULTILINE | re.DOTALL))
    return {kind or value for kind, value in DECLARED.findall(private)}


def batches_of(sources: list[Path]) -> list[list[Path]]:
    batches: list[tuple[list[Path], set[str]]] = []
    for source in sources:
        names = private_names(source)
        if source.name == "main.cpp" or not (fitting := [b for b in batches if len(b[0]) < BATCH and not b[1] & names
                                                         and b[0][0].name != "main.cpp"]):
            batches.append(([source], names))
        else:
            fitting[0][0].append(source)
            fitting[0][1].update(names)
    return [files for files, _ in batches]


def check(batch: list[Path]) -> str:
    """The findings."""
    others = [f"--extra-arg=-include{source.resolve()}" for source in batch[1:]]
    done = subprocess.run(["clang-tidy-22", "-p", "build-lint", "--quiet", "--checks=-bugprone-suspicious-include",
                           *others, str(batch[0])], capture_output=True, text=True)
    if others and "clang-diagnostic-error" in done.stdout:
        return check(batch[:len(batch) // 2]) + check(batch[len(batch) // 2:])
    return done.stdout + done.stderr if done.returncode else ""


def target_of(source: Path) -> tuple[str, ...]:
    """Sources of one target have the same flags."""
    return source.parts[:2]


def main() -> int:
    sources = sorted(map(Path, sys.argv[1:]))
    batches = [batch for _, group in groupby(sources, target_of) for batch in batches_of(list(group))]
    is_clean = True
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for findings in pool.map(check, sorted(batches, key=len, reverse=True)):
            print(findings, end="", flush=True)
            is_clean = is_clean and not findings
    return 0 if is_clean else 1


if __name__ == "__main__":
    sys.exit(main())
