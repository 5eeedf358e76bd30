"""A machine that runs G-code, and stops at an arc where GRBL would."""

import re
from dataclasses import dataclass

import numpy as np

from geometry import Points, require

# In millimetres: how far the chords of an arc lie from it, and how far GRBL may stray on one.
SAG = 1e-3
ASTRAY = 5e-3


@dataclass
class Move:
    """In millimetres."""

    points: Points
    heights: tuple[float, float]
    is_rapid: bool
    is_on: bool


def check_in_32_bits(start: complex, end: complex, offset: complex, turn: float, line: str) -> None:
    """GRBL's own test of the radii, and whether its arithmetic finds the true angle and circle."""
    a, b, c = (np.complex64(point) for point in (start, end, offset))
    radius, to_end = np.abs(c), b - a - c
    miss = abs(np.abs(to_end) - radius)
    require(miss <= 0.005 or miss <= min(0.5, 0.001 * radius), f"GRBL gives error 33 at {line}")
    angle = float(np.angle(to_end * np.conj(-c)))
    angle += 2 * np.pi * np.sign(turn) * (angle * np.sign(turn) <= 5e-7)
    require(abs(angle - turn) < 0.1, f"GRBL goes the long way round at {line}")
    require(np.spacing(np.abs(a + c) + radius) < ASTRAY, f"GRBL strays from the arc at {line}")


def run(program: str) -> list[Move]:
    """The moves, from the first whose start is known."""
    moves: list[Move] = []
    at: complex | None = None
    height, unit, is_on = 0.0, 1.0, False
    for line in program.splitlines():
        code = re.sub(r"\(.*\)|;.*", "", line)
        words = {letter: float(value) for letter, value in re.findall(r"([A-Z])([-\d.]+)", code)}
        unit = {20: 25.4, 21: 1.0}.get(int(words.get("G", 0)), unit)
        is_on = {3: True, 4: True, 5: False}.get(int(words.get("M", 0)), is_on)
        if words.get("G") not in (0, 1, 2, 3):
            continue
        end = complex(words["X"], words["Y"]) * unit if "X" in words else at
        heights = (height, words["Z"] * unit if "Z" in words else height)
        if at is not None and end is not None:
            points = np.array([at, end])
            if words["G"] >= 2:
                offset, way = complex(words["I"], words["J"]) * unit, 2 * words["G"] - 5
                turn = way * (way * float(np.angle((end - at - offset) / -offset)) % (2 * np.pi))
                check_in_32_bits(at, end, offset, turn, line)
                steps = int(abs(turn) * np.sqrt(abs(offset) / (8 * SAG))) + 1
                points = at + offset - offset * np.exp(1j * np.linspace(0, turn, steps + 1))
                points[-1] = end
            moves.append(Move(points, heights, words["G"] == 0, is_on))
        at, height = end, heights[1]
    return moves
