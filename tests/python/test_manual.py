"""The Python examples of the manual."""

import pathlib
import re

import pytest

ROOT = pathlib.Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_example_runs_and_draws_a_curve(page, script):
    text = (ROOT / page).read_text(encoding="utf-8")
    example = "\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL))
    drawn, _ = script(example + "import matplotlib.pyplot as p; print(len(p.gca().lines))")
    assert int(drawn.split()[-1]) >= 1
