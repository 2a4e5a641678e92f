"""Saving what the stage shows, with the questions that it takes."""

from pathlib import Path

from csas_gui.ui.document.tasks import Task
from csas_gui.ui.document.waiting import wait_for
from csas_gui.ui.kit.file_dialogs import ask_to_save
from csas_gui.ui.kit.widgets import show_error
from csas_gui.ui.workspaces.replay.clock import Clock
from csas_gui.ui.workspaces.replay.film import Camera, write_gif, write_png
from csas_gui.ui.workspaces.replay.gif_dialog import GifDialog
from csas_gui.ui.workspaces.replay.stage import Stage
from csas_gui.ui.workspaces.replay.study import Reel
from sim import InputError


def save_picture(stage: Stage, caption: str, time: str) -> Path | None:
    floor = stage.panes[0].floor
    image = Camera(floor.picture.layout, stage.scenes, floor.viewport, sharpness=2).shoot(caption, time)
    path = ask_to_save(stage, "Save the view", "Replay" if time else "Traffic", "PNG picture (*.png)")
    try:
        if path:
            write_png(path, image)
    except InputError as error:
        show_error(stage, str(error))
        return None
    return path


def save_animation(stage: Stage, reel: Reel, clock: Clock, caption: str) -> Path | None:
    scene, viewport = stage.scenes[0], stage.panes[0].floor.viewport
    dialog = GifDialog(clock, stage)
    clip = dialog.clip if dialog.exec() else None
    dialog.deleteLater()
    path = ask_to_save(stage, "Save the animation", "Replay", "Animated GIF (*.gif)") if clip else None
    if clip is None or path is None:
        return None

    def film(task: Task) -> Path:
        write_gif(
            path,
            reel,
            clip,
            viewport=viewport,
            theme=scene.theme,
            unit=scene.unit,
            caption=caption,
            on_progress=task.advance,
        )
        return path

    return wait_for(stage, "Filming the replay…", film)
