from concurrent.futures import CancelledError

import pytest
from PIL import Image

from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.workspaces.replay import saving
from csas_gui.ui.workspaces.replay.film import Clip, write_gif
from csas_gui.ui.workspaces.replay.gif_dialog import GifDialog
from csas_gui.ui.workspaces.replay.study import Study
from sim import InputError


@pytest.fixture
def film(proposed):
    plans = [("Today", proposed.current), ("Proposal", proposed.scenarios[0].plan)]
    reel = Study.of(proposed.layout, proposed.fitted, proposed.shift, plans).day_reel(0)
    viewport = Viewport.fitting(proposed.layout.bounds, 300, 200)
    return lambda path, clip, **more: write_gif(path, reel, clip, viewport=viewport, **more)


def test_a_clip_ends_with_its_reel():
    assert Clip(start=10, seconds=1, speed=100).times(22) == [10, 15, 20, 22]


@pytest.mark.parametrize("wrong", [{"speed": 0}, {"start": -1}, {"seconds": 0}, {"seconds": 31}])
def test_an_impossible_clip_is_refused(wrong):
    with pytest.raises(InputError, match="An animation"):
        Clip(**wrong)


def test_a_gif_holds_both_sides_in_motion(film, tmp_path):
    film(tmp_path / "a.gif", Clip(seconds=0.5, speed=20))
    with Image.open(tmp_path / "a.gif") as gif:
        assert (gif.n_frames, gif.width, gif.info["duration"], gif.info["loop"]) == (11, 601, 50, 0)
        floors = [(left, 50, left + 300, 240) for left in (0, 301)]
        first = [gif.convert("RGB").crop(floor) for floor in floors]
        gif.seek(5)
        assert all(gif.convert("RGB").crop(floor) != old for floor, old in zip(floors, first, strict=True))


def test_giving_up_keeps_the_old_file(film, tmp_path):
    def give_up(share):
        if share > 0.5:
            raise CancelledError

    path = tmp_path / "a.gif"
    path.write_text("old")
    with pytest.raises(CancelledError):
        film(path, Clip(seconds=0.5), on_progress=give_up)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_missing_folder_is_named(film, tmp_path):
    with pytest.raises(InputError, match="folder does not exist"):
        film(tmp_path / "no" / "a.gif", Clip())


@pytest.mark.parametrize(("typed", "start"), [("0:00:05", 5), ("0:00", 0), ("0:00:36", None), ("soon", None)])
def test_the_dialog_takes_only_a_start_within_the_replay(replay, typed, start):
    dialog = GifDialog(replay.player.clock, replay)
    dialog.start.setText(typed)
    assert (dialog.clip and dialog.clip.start) == start
    assert dialog.save.isEnabled() == (start is not None)


def test_the_workspace_saves_a_sharp_picture_and_an_animation(qtbot, replay, monkeypatch, tmp_path):
    paths = [tmp_path / "a.gif", tmp_path / "a.png"]
    monkeypatch.setattr(saving, "ask_to_save", lambda *_: paths.pop())
    monkeypatch.setattr(GifDialog, "exec", lambda _: True)
    replay.player.clock.set_speed(200)
    for command, name, sharpness in ((replay.picture, "a.png", 2), (replay.animation, "a.gif", 1)):
        with qtbot.waitSignal(replay.status) as said:
            command.trigger()
        assert said.args == [f"Saved {name}"]
        with Image.open(tmp_path / name) as image:
            assert image.width == sharpness * (2 * replay.floor.width() + 1)
