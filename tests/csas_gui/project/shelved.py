"""The project that can be checked on paper, with shelves."""

from dataclasses import replace

from sim import ItemSize, ShelfKind
from tests.instances import paper_project


def shelved_project():
    """Each shelf is a cubic metre and takes a second. It holds two units of a."""
    project = paper_project()
    rack = replace(project.layout.aisles[0].left, shelves=("cube",))
    aisles = tuple(replace(aisle, left=rack, right=rack) for aisle in project.layout.aisles)
    layout = replace(project.layout, aisles=aisles, shelves={"cube": ShelfKind(1, 1, 1, seconds=1)})
    return replace(project, layout=layout, sku_sizes={"a": ItemSize(0.5, 1, 1)})
