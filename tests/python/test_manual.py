"""The Python examples of the manual."""

import pathlib
import re
import shutil

import pandas as pd
import pytest

ROOT = pathlib.Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_example_runs_and_draws_a_curve(page, script):
    text = (ROOT / page).read_text(encoding="utf-8")
    example = "\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL))
    drawn, _ = script(example + "import matplotlib.pyplot as p; print(len(p.gca().lines))")
    assert int(drawn.split()[-1]) >= 1


def test_the_page_on_rules_draws_and_writes_the_saved_centralities(script, tmp_path, monkeypatch):
    examples = ROOT / "inputs" / "examples"
    shutil.copy(examples / "office.csv", tmp_path)
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")
    example = "\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL))
    drawn, _ = script(example + "import matplotlib.pyplot as p; print(len(p.gca().lines))")
    assert int(drawn.split()[-1]) == 3
    written, saved = (pd.read_csv(folder / "centralities.csv") for folder in (tmp_path, examples))
    pd.testing.assert_frame_equal(written, saved, atol=1e-5)


def test_every_link_leads_to_a_file_and_a_heading():
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("inputs/*/README.md")]
    links = [(page, *link.partition("#")[::2]) for page in pages
             for link in re.findall(r"\]\(([\w./#-]+)\)", page.read_text(encoding="utf-8"))]
    assert len(links) > 100
    for page, name, anchor in links:
        target = page.parent / (name or page.name)
        assert target.exists(), (page, name)
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            anchors = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
            assert anchor in anchors, (page, name, anchor)
