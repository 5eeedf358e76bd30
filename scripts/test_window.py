"""The installed program in a real window: dialogs, crashes, settings and idleness."""

import json
import math
import os
import re
import subprocess
import time
from pathlib import Path

import pytest

from desktop import HODO, ROOT, Desktop, differing_pixels, wait_for

# Points on the track of φ₁ in a window of 1280 × 800: at 45°, on the way, and at 90°.
DIRECTION = [(1161, 159), (1175, 159), (1195, 159)]
# On the track of a span's r, and the canvas below its legend.
AMOUNT, CANVAS = [(1030, 228), (1050, 228), (1070, 228)], (212, 160, 975, 770)
ORIGINAL = (55, 75)


@pytest.fixture
def desktop():
    with Desktop() as desktop:
        yield desktop


def turn_to_90_degrees(desktop):
    desktop.xdotool("keydown", "shift")
    desktop.drag(DIRECTION)
    desktop.xdotool("keyup", "shift")
    desktop.wait_for_title("*First steps - Hodo")


def assert_turned(file):
    """Example 4's curve with r = 0.25 and φ₁ = 90° has w₁ = −3 − 4i + 0.25i."""
    saved = json.loads(wait_for(lambda: file.exists() and file.read_text(), file.name))
    assert saved["paths"][0]["segments"][0]["preimage"][1] == pytest.approx([-3, -3.75])
    assert saved["live"]["method"]["phi"] == pytest.approx([math.pi / 2])


def test_the_sleeve_cap_is_matched_to_the_armhole_in_three_clicks():
    with Desktop((1024, 640)) as desktop:
        desktop.start(PATH="/nonexistent")
        desktop.open_example("two-seams")
        for spot in [(378, 339), (766, 143), (620, 436)]:
            desktop.click(spot)
        file = desktop.home / "seams.hodo"
        save_by_typing(desktop, file)
        wait_for(file.exists, "the save")
        info = subprocess.run([HODO, "info", file, "--json"], capture_output=True, check=True)
        assert json.loads(file.read_text())["live_span"]["method"]["name"] == "set-length"
    cap, armhole = (path["length"] for path in json.loads(info.stdout)["paths"])
    assert cap == pytest.approx(armhole, rel=1e-12) and armhole == pytest.approx(488.19, abs=0.01)


def recovery_files(desktop):
    return sorted((desktop.home / ".local/share/hodo/recovery").glob("*.hodo"))


def save_by_typing(desktop, file):
    desktop.press("ctrl+s")
    desktop.enter_path(file)


def test_a_dragged_slider_is_saved_through_the_dialog_and_opens_again(desktop):
    editor = desktop.start()
    turn_to_90_degrees(desktop)
    desktop.press("ctrl+s")
    desktop.wait_for_title("Save")
    desktop.settle(1)
    desktop.press("ctrl+a")
    desktop.type(str(desktop.home / "my wave"))
    desktop.press("Return")
    assert_turned(desktop.home / "my wave.hodo")
    desktop.wait_for_title("my wave.hodo - Hodo")
    sliders = desktop.rest().crop((980, 30, 1280, 700))
    desktop.press("ctrl+q")
    assert editor.wait(30) == 0
    assert recovery_files(desktop) == []

    desktop.start("my wave.hodo")
    desktop.wait_for_title("my wave.hodo - Hodo")
    readouts = desktop.rest().crop((980, 30, 1280, 700))
    # Below the sliders, of which one had the keyboard.
    assert readouts.crop((0, 150, 300, 670)) == sliders.crop((0, 150, 300, 670))


def test_with_no_system_dialog_the_path_is_typed(desktop):
    desktop.start(PATH="/nonexistent")
    turn_to_90_degrees(desktop)
    save_by_typing(desktop, desktop.home / "typed.hodo")
    assert_turned(desktop.home / "typed.hodo")


def test_work_survives_a_kill_and_no_other_window_takes_it(desktop):
    first = desktop.start(PATH="/nonexistent")
    turn_to_90_degrees(desktop)
    [kept] = wait_for(lambda: recovery_files(desktop), "the autosave")

    # An offer would take this Return as "Restore". Without one it is "Apply".
    second = desktop.start()
    desktop.press("Return")
    both = wait_for(lambda: recovery_files(desktop)[1:], "a second autosave")
    assert "live" not in json.loads(both[0].read_text())
    desktop.press("ctrl+z", "ctrl+q")
    assert second.wait(30) == 0
    assert recovery_files(desktop) == [kept]

    first.kill()
    first.wait()
    desktop.start(PATH="/nonexistent")
    desktop.press("Return")
    desktop.wait_for_title("*First steps - Hodo")
    save_by_typing(desktop, desktop.home / "rescued.hodo")
    assert_turned(desktop.home / "rescued.hodo")
    wait_for(lambda: not recovery_files(desktop), "the autosave to go")


def test_layers_rules_a_picture_and_a_live_span_survive_a_kill(desktop):
    source = ROOT / "crates/hodo-doc/tests/frozen/version-1-everything.hodo"
    (desktop.home / "all.hodo").write_bytes(source.read_bytes())
    editor = desktop.start("all.hodo", PATH="/nonexistent")
    desktop.drag(AMOUNT)
    desktop.wait_for_title("*all.hodo - Hodo")
    wait_for(lambda: recovery_files(desktop), "the autosave")
    # That overlay also draws the former shape of the linked span, which no file holds.
    desktop.click(ORIGINAL)
    canvas = desktop.rest().crop(CANVAS)
    editor.kill()
    editor.wait()

    desktop.start(PATH="/nonexistent")
    desktop.press("Return")
    desktop.wait_for_title("*all.hodo - Hodo")
    desktop.click(ORIGINAL)
    wait_for(lambda: differing_pixels(desktop.rest().crop(CANVAS), canvas) < 60, "the same view")
    desktop.press("ctrl+s")
    desktop.wait_for_title("all.hodo - Hodo")
    old, new = (json.loads(file.read_text()) for file in [source, desktop.home / "all.hodo"])
    for key in ["layers", "labels", "rules", "offsets", "underlay", "page"]:
        assert new[key] == old[key], key
    assert new["live_span"]["base"] == old["live_span"]["base"]
    assert new["live_span"]["method"]["r"] > 0.4 > old["live_span"]["method"]["r"]
    subprocess.run([HODO, "check", desktop.home / "all.hodo"], capture_output=True, check=True)


def test_a_slider_is_dragged_and_saved_on_wayland(desktop):
    editor = desktop.start_on_wayland(PATH="/nonexistent")
    desktop.xdotool("keydown", "shift")
    desktop.drag(DIRECTION)
    desktop.xdotool("keyup", "shift")
    save_by_typing(desktop, desktop.home / "wayland.hodo")
    assert_turned(desktop.home / "wayland.hodo")
    desktop.settle(1)
    desktop.press("ctrl+q")
    assert editor.wait(30) == 0


@pytest.mark.parametrize("content", ["", '{"format": "hodo", "version": 1, "paths": [{"segm'])
def test_a_damaged_recovery_file_is_reported_and_the_editor_starts(desktop, content):
    folder = desktop.home / ".local/share/hodo/recovery"
    folder.mkdir(parents=True)
    (folder / "1-1.hodo").write_text(content)
    desktop.start()
    desktop.press("Return")
    wait_for(lambda: not recovery_files(desktop), "the report's Discard button to act")
    turn_to_90_degrees(desktop)


def test_closing_the_window_asks_about_unsaved_work(desktop):
    editor = desktop.start()
    turn_to_90_degrees(desktop)
    desktop.press("alt+F4", "Escape")
    assert editor.poll() is None
    desktop.press("alt+F4", "Tab", "Return")
    assert editor.wait(30) == 0
    assert recovery_files(desktop) == []


def test_closing_a_minimised_window_brings_it_back_with_the_question(desktop):
    editor = desktop.start()
    turn_to_90_degrees(desktop)
    window = desktop.xdotool("getactivewindow")
    desktop.xdotool("windowminimize", "--sync", window)
    time.sleep(1)
    subprocess.run(["wmctrl", "-i", "-c", window], env=desktop.environment, check=True)
    desktop.wait_for_title("*First steps - Hodo")
    desktop.settle(1)
    assert editor.poll() is None
    desktop.press("Tab", "Return")
    assert editor.wait(30) == 0


def test_work_survives_the_signal_of_a_shutdown(desktop):
    editor = desktop.start()
    turn_to_90_degrees(desktop)
    wait_for(lambda: recovery_files(desktop), "the autosave")
    editor.terminate()
    editor.wait(30)
    [kept] = recovery_files(desktop)
    assert_turned(kept)


def test_size_theme_and_overlays_are_remembered():
    with Desktop((1400, 900), maximised=False) as desktop:
        editor = desktop.start()
        desktop.xdotool("getactivewindow", "windowmove", 0, 0, "windowsize", 1100, 700)
        desktop.settle(1)
        desktop.use_light_theme()
        desktop.click((55, 185))
        overlays = desktop.rest().crop((40, 30, 205, 300))
        desktop.press("ctrl+q")
        assert editor.wait(30) == 0
        desktop.start()
        assert "1100x700" in desktop.xdotool("getactivewindow", "getwindowgeometry")
        desktop.xdotool("getactivewindow", "windowmove", 0, 0)
        assert desktop.rest().crop((40, 30, 205, 300)) == overlays


def test_a_new_window_fits_a_screen_of_its_own_usual_size():
    with Desktop((1280, 800), maximised=False, framed=True) as desktop:
        desktop.start()
        window = desktop.xdotool("getactivewindow")
        found = subprocess.run(
            ["xwininfo", "-id", window], env=desktop.environment, capture_output=True, check=True
        )
        values = dict(re.findall(r"(upper-left Y|Height): +(-?\d+)\n", found.stdout.decode())[::-1])
        top, height = int(values["upper-left Y"]), int(values["Height"])
        assert top > 0 and height > 640 and top + height <= 800


def test_a_path_goes_from_one_window_to_another_by_the_clipboard(desktop):
    desktop.start()
    desktop.press("ctrl+a", "ctrl+c")
    desktop.start(PATH="/nonexistent")
    desktop.press("ctrl+n", "ctrl+v")
    desktop.wait_for_title("*Untitled - Hodo")
    file = desktop.home / "pasted.hodo"
    save_by_typing(desktop, file)
    wait_for(file.exists, file.name)
    info = subprocess.run([HODO, "info", file, "--json"], capture_output=True, check=True)
    # The first example's length, as its panel shows it.
    assert json.loads(info.stdout)["paths"][0]["length"] == pytest.approx(8.7427, abs=0.01)


def test_inkscape_pastes_a_copy_at_its_true_size(desktop):
    desktop.start(PATH="/nonexistent")
    desktop.open_example("guitar-body")
    desktop.press("ctrl+a", "ctrl+c")
    desktop.rest()
    page = desktop.home / "page.svg"
    size = 'width="600mm" height="600mm" viewBox="0 0 600 600"'
    page.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" {size}/>')
    inkscape = desktop.spawn(["inkscape", str(page)])
    window = ["xdotool", "search", "--onlyvisible", "--name", "page.svg"]
    wait_for(lambda: desktop.spawn(window).wait() == 0, "Inkscape's window")

    def pasted():
        desktop.move((500, 400))
        desktop.press("ctrl+a", "Delete", "ctrl+v", "ctrl+s")
        time.sleep(1)
        return "Outline" in page.read_text()

    wait_for(pasted, "the paste")
    inkscape.kill()
    info = subprocess.run([HODO, "info", page, "--json"], capture_output=True, check=True)
    lengths = {path["name"]: path["length"] for path in json.loads(info.stdout)["paths"]}
    assert lengths["Sound hole"] == pytest.approx(2 * math.pi * 42, rel=1e-3)


def test_an_idle_window_does_not_run(desktop):
    editor = desktop.start()
    turn_to_90_degrees(desktop)
    desktop.rest()
    time.sleep(3)

    def ticks():
        fields = Path(f"/proc/{editor.pid}/stat").read_text().split()
        return int(fields[13]) + int(fields[14])

    before = ticks()
    time.sleep(3)
    assert ticks() == before


def test_with_no_display_it_points_to_the_subcommands(tmp_path):
    environment = {"HOME": str(tmp_path), "PATH": os.environ["PATH"]}
    done = subprocess.run([HODO], env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert "no display" in done.stderr and "hodo --help" in done.stderr


def test_a_missing_keyboard_library_is_named(desktop):
    for name in ["libxkbcommon-x11.so", "libxkbcommon-x11.so.0"]:
        (desktop.home / name).write_text("not a library")
    environment = desktop.environment | {"LD_LIBRARY_PATH": str(desktop.home)}
    done = subprocess.run(
        [HODO], env=environment, capture_output=True, text=True, check=False, timeout=30
    )
    assert done.returncode == 1
    assert "libxkbcommon-x11 is missing" in done.stderr


def test_a_cable_that_is_dragged_at_a_motor_keeps_its_rules():
    with Desktop((1024, 640)) as desktop:
        desktop.start(PATH="/nonexistent")
        desktop.open_example("routed-cable")
        desktop.drag([(416, 315), (418, 330), (420, 440)])
        file = desktop.home / "cable.hodo"
        save_by_typing(desktop, file)
        wait_for(file.exists, "the save")
        check = subprocess.run([HODO, "check", file, "--json"], capture_output=True, check=True)
    gap, length, radius = (rule["value"] for rule in json.loads(check.stdout)["rules"])
    assert gap == pytest.approx(10, abs=0.05) and length == pytest.approx(600, rel=1e-10)
    assert radius >= 40 * (1 - 1e-6)
