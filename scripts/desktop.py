"""Runs the real editor on a private X server, and works it with a mouse and a keyboard."""

from __future__ import annotations

import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Self, TypeVar

from PIL import Image, ImageChops, ImageGrab

Point = tuple[int, int]
Result = TypeVar("Result")

ROOT = Path(__file__).resolve().parent.parent
PATIENCE = 60.0
# Graphics drivers shade the edges of shapes a little differently.
SHADE = 40
HODO = Path(os.environ.get("HODO", ROOT / "target/release/hodo"))

# The Examples menu from top to bottom, as the names of the files in assets/examples.
EXAMPLES = ["first-steps", "two-seams", "cutter-path", "bent-wire"]
EXAMPLES += ["linked-sleeve", "routed-cable", "noisy-outline", "guitar-body", "graded-tee"]
EXAMPLES += ["race-track"]
EXAMPLES += [
    f"paper-{name}" for name in ["1", "2", "3", "4", "4-legendre", "5", "6", "6-loop", "7", "8"]
]


def wait_for(condition: Callable[[], Result | None], what: str) -> Result:
    """Returns the first true result of `condition`."""
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        if result := condition():
            return result
        time.sleep(0.1)
    raise TimeoutError(f"gave up waiting for {what}")


def differing_pixels(a: Image.Image, b: Image.Image) -> int:
    return sum(ImageChops.difference(a, b).convert("L").histogram()[SHADE:])


class Desktop:
    """An X server with a window manager, and an empty home folder."""

    def __init__(
        self, size: Point = (1280, 800), maximised: bool = True, framed: bool = False
    ) -> None:
        self.size = size
        self.clicks = 0
        """How often the button has gone down."""
        self._folder = tempfile.TemporaryDirectory()
        self.home = Path(self._folder.name)
        self._children: list[subprocess.Popen[bytes]] = []
        screen = f"{size[0]}x{size[1]}x24"
        server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", screen],
            stdout=subprocess.PIPE,
        )
        self._children.append(server)
        assert server.stdout is not None
        with server.stdout as pipe:
            self.display = ":" + pipe.readline().decode().strip()
        self.environment = {
            "DISPLAY": self.display,
            "HOME": str(self.home),
            "PATH": os.environ["PATH"],
            "LANG": "C.UTF-8",
            "NO_AT_BRIDGE": "1",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "WINIT_X11_SCALE_FACTOR": "1",
            # The software renderer takes less processor time without threads of its own.
            "LP_NUM_THREADS": "0",
        }
        settings = self.home / "openbox.xml"
        settings.write_text(
            '<openbox_config xmlns="http://openbox.org/3.4/rc"><applications>'
            f'<application class="*"><decor>{"yes" if framed else "no"}</decor>'
            "<focus>yes</focus></application>"
            f'<application class="hodo"><maximized>{"yes" if maximised else "no"}</maximized>'
            "</application>"
            '</applications><keyboard><keybind key="A-F4"><action name="Close"/></keybind>'
            "</keyboard></openbox_config>"
        )
        ready = self.home / "ready"
        self.spawn(["openbox", "--config-file", str(settings), "--startup", f"touch {ready}"])
        wait_for(ready.exists, "the window manager")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for child in reversed(self._children):
            child.terminate()
            child.wait()
        self._folder.cleanup()

    def spawn(self, command: list[str], **variables: str) -> subprocess.Popen[bytes]:
        child = subprocess.Popen(command, env=self.environment | variables, cwd=self.home)
        self._children.append(child)
        return child

    def xdotool(self, *arguments: object) -> str:
        command = ["xdotool", *map(str, arguments)]
        done = subprocess.run(command, env=self.environment, capture_output=True, check=False)
        return done.stdout.decode().strip()

    def start(self, *arguments: str, **variables: str) -> subprocess.Popen[bytes]:
        """Starts the editor, with extra environment variables, and waits until it has drawn."""
        editor = self.spawn([str(HODO.resolve()), *arguments], **variables)
        wait_for(
            lambda: (
                self.xdotool("getactivewindow", "getwindowpid") == str(editor.pid)
                and self.title().endswith("- Hodo")
            ),
            "the editor's window",
        )
        self.rest()
        return editor

    def start_on_wayland(self, **variables: str) -> subprocess.Popen[bytes]:
        """The same in a compositor that fills the screen. The editor is given no X display."""
        sockets = self.home / "sockets"
        sockets.mkdir(mode=0o700)
        size = [f"--width={self.size[0]}", f"--height={self.size[1]}"]
        options = ["--backend=x11-backend.so", "--use-pixman", "--shell=kiosk-shell.so", *size]
        log = f"--log={self.home / 'weston.log'}"
        self.spawn(["weston", *options, "--socket=wayland", log], XDG_RUNTIME_DIR=str(sockets))
        wait_for((sockets / "wayland").exists, "the compositor")
        own = {"XDG_RUNTIME_DIR": str(sockets), "WAYLAND_DISPLAY": "wayland"}
        environment = {k: v for k, v in self.environment.items() if k != "DISPLAY"}
        editor = subprocess.Popen([HODO.resolve()], env=environment | own | variables)
        self._children.append(editor)
        wait_for(lambda: self.screenshot().getcolors(500) is None, "the editor's window")
        self.rest()
        return editor

    def title(self) -> str:
        """The title of the window that has the keyboard."""
        return self.xdotool("getactivewindow", "getwindowname")

    def wait_for_title(self, title: str) -> None:
        wait_for(lambda: self.title() == title, f"the title {title!r}")

    def screenshot(self) -> Image.Image:
        return ImageGrab.grab(xdisplay=self.display).convert("RGB")

    def settle(self, pause: float = 0.25) -> Image.Image:
        """Waits until the screen stops changing, and returns it."""
        last = self.screenshot()
        for _ in range(20):
            time.sleep(pause)
            last, before = self.screenshot(), last
            if not ImageChops.difference(last, before).getbbox():
                break
        return last

    def rest(self) -> Image.Image:
        """Puts the pointer where it highlights nothing, and returns the screen."""
        self.move((self.size[0] // 2, 4))
        return self.settle(0.4)

    def move(self, to: Point) -> None:
        self.xdotool("mousemove", *to)

    def click(self, at: Point) -> None:
        self.move(at)
        self.settle(0.15)
        self.xdotool("click", 1)
        self.clicks += 1
        self.settle()

    def drag(self, points: Iterable[Point], each: Callable[[], object] | None = None) -> None:
        """Drags through the points, and calls `each` at every one of them."""
        for index, point in enumerate(points):
            self.move(point)
            self.settle(0.12)
            if index == 0:
                self.xdotool("mousedown", 1)
                self.clicks += 1
                self.settle()
            if each:
                each()
        self.xdotool("mouseup", 1)
        self.settle()

    def press(self, *keys: str) -> None:
        for key in keys:
            self.xdotool("key", key)
            self.settle()

    def type(self, text: str) -> None:
        self.xdotool("type", "--", text)
        self.settle()

    def enter(self, text: str) -> None:
        self.type(text)
        self.press("Return")

    def enter_path(self, file: Path) -> None:
        """Answers the question that stands in for a file dialog when PATH has none."""
        time.sleep(1)
        self.press("ctrl+a")
        self.enter(str(file))

    def open_example(self, name: str) -> None:
        index = EXAMPLES.index(name)
        self.click((290, 14))
        self.click((316, 43 + 27 * index + (30 if name.startswith("paper") else 0)))

    def use_light_theme(self) -> None:
        self.click((226, 14))
        self.click((266, 320))
