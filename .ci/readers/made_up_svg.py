"""Seeded SVG documents of many elements: random commands, shapes, transforms and `use`."""

import random

# The numbers that each command takes, as coordinates. An arc has more before its end point.
COORDINATES = {"m": 2, "l": 2, "h": 1, "v": 1, "c": 6, "s": 4, "q": 4, "t": 2, "a": 2, "z": 0}


def _numbers(rng: random.Random, count: int, low: float = -40, high: float = 40) -> str:
    return " ".join(f"{rng.uniform(low, high):.3f}" for _ in range(count))


def _command(rng: random.Random, letter: str) -> str:
    arc = f"{_numbers(rng, 3, 45, 90)} {rng.randrange(2)} {rng.randrange(2)} " * (letter == "a")
    return f"{rng.choice([letter, letter.upper()])} {arc}{_numbers(rng, COORDINATES[letter])}"


def _data(rng: random.Random) -> str:
    letters = ""
    for _ in range(rng.randint(1, 3)):
        # A subpath that follows a close may start without a move.
        letters += "" if letters.endswith("z") and rng.random() < 0.3 else "m"
        letters += "".join(rng.choices("lhvcsqta", k=rng.randint(2, 5))) + rng.choice(["", "z"])
    return " ".join(_command(rng, letter) for letter in letters)


def _transform(rng: random.Random) -> str:
    functions = [
        f"translate({_numbers(rng, rng.randint(1, 2))})",
        f"rotate({_numbers(rng, rng.choice([1, 3]))})",
        f"scale({rng.choice('- ')}{_numbers(rng, rng.randint(1, 2), 0.6, 1.4)})",
        f"skew{rng.choice('XY')}({_numbers(rng, 1, -25, 25)})",
        f"matrix(0.9 {_numbers(rng, 2, -0.4, 0.4)} -1.1 {_numbers(rng, 2)})",
    ]
    chosen = " ".join(rng.sample(functions, rng.randint(0, 2)))
    return f' transform="{chosen}"' if chosen else ""


def _element(rng: random.Random, targets: int, depth: int, mark: str = "") -> str:
    def sizes(names: str, low: float = -40, high: float = 40) -> str:
        return " ".join(f'{name}="{_numbers(rng, 1, low, high)}"' for name in names.split())

    common = mark + _transform(rng)
    match rng.randrange(12):
        case 0:
            return f"<rect {sizes('x y')} {sizes('width height', 20, 60)}{common}/>"
        case 1:
            return f"<circle {sizes('cx cy')} {sizes('r', 2, 30)}{common}/>"
        case 2:
            return f"<ellipse {sizes('cx cy')} {sizes('rx ry', 2, 30)}{common}/>"
        case 3:
            return f"<line {sizes('x1 y1 x2 y2')}{common}/>"
        case 4:
            return f'<{rng.choice(["polygon", "polyline"])} points="{_numbers(rng, 8)}"{common}/>'
        case 5 | 6 if targets:
            return f'<use xlink:href="#part{rng.randrange(targets)}" {sizes("x y")}{common}/>'
        case 7 if depth < 2:
            inner = "".join(_element(rng, targets, depth + 1) for _ in range(rng.randint(1, 3)))
            return f"<g{common}>{inner}</g>"
        case _:
            return f'<path d="{_data(rng)}"{common}/>'


def drawing(seed: int) -> str:
    rng = random.Random(seed)
    parts = "\n".join(_element(rng, i, 1, f' id="part{i}"') for i in range(3))
    body = "\n".join(_element(rng, 3, 0) for _ in range(8))
    unit = rng.choice(["", "mm"])
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="300{unit}" height="200{unit}" viewBox="-150 -100 300 200" '
        'fill="none" stroke="red">\n'
        f"<defs>\n{parts}\n</defs>\n{body}\n</svg>\n"
    )
