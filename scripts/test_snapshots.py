"""Every example against its picture in snapshots/, at the smallest size and in both themes.

Run with UPDATE_SNAPSHOTS=1 to replace the pictures, and look at them before committing.
"""

import os

import pytest
from PIL import Image

from desktop import EXAMPLES, ROOT, Desktop, differing_pixels, wait_for

MOST_PIXELS = 60


def test_the_list_has_every_example():
    assert sorted(EXAMPLES) == sorted(file.stem for file in (ROOT / "assets/examples").iterdir())


@pytest.mark.parametrize("name", EXAMPLES)
def test_example(name):
    file = ROOT / "scripts/snapshots" / f"{name}.png"
    with Desktop((1024, 640)) as desktop:
        desktop.start()
        if EXAMPLES.index(name) % 2 == 0:
            desktop.use_light_theme()
        desktop.open_example(name)
        if os.environ.get("UPDATE_SNAPSHOTS"):
            desktop.rest().save(file, optimize=True)
        expected = Image.open(file).convert("RGB")
        try:
            wait_for(lambda: differing_pixels(desktop.rest(), expected) <= MOST_PIXELS, name)
        except TimeoutError:
            seen = ROOT / "target" / file.name
            desktop.screenshot().save(seen)
            pytest.fail(f"the window, saved as {seen}, differs from {file}")
