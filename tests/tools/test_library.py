"""The programs of docs/library.md print what it says, and agree with the tools."""

import re

import pytest

from conftest import BIN, HOME

PROGRAMS = re.findall(r"```cpp\n// (\w+)\.cpp\n.*?```\n\n```text\n(.*?)```",
                      (HOME / "docs" / "library.md").read_text(), re.DOTALL)


@pytest.mark.parametrize("name, output", PROGRAMS, ids=[name for name, _ in PROGRAMS])
def test_a_program_of_the_manual_prints_its_output_and_nothing_else(sh, name, output):
    assert sh(f"'{BIN.parent}/tests/manual_{name}' 2>&1") == output


def test_the_example_agrees_with_the_tools(sh):
    assert len(PROGRAMS) >= 2
    [row] = sh.rows("meshgen --shape shoulder --diameter 40mm --minor 32mm --rc 1mm | "
                    "solve --analysis shaft-bending --model LIN2 --nu 0.3 --moment 300 --accuracy 1e-6 | "
                    "probe --notches")
    assert sh(f"'{BIN.parent}/tests/library_example'") == f"Kt = {row['Kt']:.6g}\n"
