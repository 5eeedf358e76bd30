"""Records the pictures in docs/images from the real program. test_jobs.py makes the others."""

import math
from collections.abc import Callable

from PIL import Image

from desktop import ROOT, Desktop, Point

FOLDER = ROOT / "docs/images"
SMALL = (1024, 640)
# The canvas and the strip above it, in a window of that size.
CANVAS = (211, 96, 719, 600)


def editor(desktop: Desktop) -> Image.Image:
    return desktop.rest()


def reach(desktop: Desktop) -> Image.Image:
    desktop.move((460, 345))
    return desktop.settle(1)


def pen(desktop: Desktop) -> Image.Image:
    desktop.press("ctrl+n", "p")
    for node in [(290, 430), (330, 210), (450, 290)]:
        desktop.click(node)
    desktop.drag([(560, 200), (580, 195), (620, 185)])
    desktop.click((630, 400))
    desktop.click((290, 430))
    desktop.press("n")
    desktop.click((55, 185))
    return desktop.rest()


def record(scene: Callable[[Desktop], Image.Image], size: Point = SMALL) -> None:
    with Desktop(size) as desktop:
        desktop.start()
        desktop.use_light_theme()
        scene(desktop).save(FOLDER / f"{scene.__name__}.png", optimize=True)


def record_drag() -> None:
    """A wire is dragged to and fro, with its ends, tangents and length locked."""
    x, y = 383, 298
    turns = [2 * math.pi * i / 48 for i in range(49)]
    points = [(round(x + 40 * math.sin(a)), round(y + 75 * (1 - math.cos(a)))) for a in turns]
    frames: list[Image.Image] = []
    with Desktop(SMALL) as desktop:
        desktop.start()
        desktop.use_light_theme()
        desktop.open_example("bent-wire")
        desktop.click((55, 185))
        desktop.drag(
            [(x, y), (x + 8, y), *points], lambda: frames.append(desktop.settle(0.1).crop(CANVAS))
        )
    palette = frames[12].quantize(128)
    first, *rest = (f.quantize(palette=palette, dither=Image.Dither.NONE) for f in frames[2:])
    first.save(FOLDER / "drag.gif", save_all=True, append_images=rest, duration=70, loop=0)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    record(editor, (1280, 720))
    for picture in (reach, pen):
        record(picture)
    record_drag()
