"""The README as the description of the wheel."""

import pathlib
import runpy

SCRIPT = pathlib.Path(__file__).parents[2] / "packaging" / "finish_wheel.py"
README = "![A curve](docs/a.png)[Limits](docs/b.md#limits) [up](#top) [GPL](https://example.org)"
UNCHANGED = " [up](#top) [GPL](https://example.org)"


def test_links_lead_to_the_repository_or_else_name_their_files():
    describe = runpy.run_path(str(SCRIPT))["describe"]
    assert describe(README, "https://example.org/disr/", "abc") == (
        "![A curve](https://example.org/disr/raw/abc/docs/a.png)"
        "[Limits](https://example.org/disr/blob/abc/docs/b.md#limits)" + UNCHANGED)
    assert describe(README, "", "abc") == "Limits (`docs/b.md` in the source)" + UNCHANGED
