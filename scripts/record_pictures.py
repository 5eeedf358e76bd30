"""Records the pictures in docs/images from the real program."""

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
    desktop.move((428, 332))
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


def seams(desktop: Desktop) -> Image.Image:
    desktop.open_example("two-seams")
    for spot in [(378, 339), (766, 143), (620, 436), (55, 185)]:
        desktop.click(spot)
    return desktop.rest()


def rules(desktop: Desktop) -> Image.Image:
    desktop.open_example("routed-cable")
    frames: list[Image.Image] = []
    way = [(416, 315), (418, 330), (425, 360), (432, 392)]
    desktop.drag(way, lambda: frames.append(desktop.settle(1.5)))
    return frames[-1]


def cutter(desktop: Desktop) -> Image.Image:
    desktop.open_example("cutter-path")
    desktop.press("Next")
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
    for picture in (reach, pen, seams, rules, cutter):
        record(picture)
    record_drag()
