"""The benchmark cases, read from a folder that is not part of the project."""

from dataclasses import replace
from pathlib import Path

from csas_gui.files.loading.load import Sources, load_project
from csas_gui.project.project import Project

CASES = ("warehouse-359", "warehouse-full", "wholesale-359", "wholesale-full", "retail-full")


def case_sources(folder: Path, floor: str = "layout.json") -> Sources:
    def optional(name: str) -> Path | None:
        return folder / name if (folder / name).exists() else None

    return Sources(
        folder / floor,
        (folder / "fitted.csv",),
        recent=optional("recent.csv"),
        current=optional("current.csv"),
        pinned=optional("pinned.csv"),
        skus=optional("skus.csv"),
    )


def load_case(folder: Path, floor: str = "layout.json") -> Project:
    return replace(load_project(case_sources(folder, floor)).project, name=folder.name)
