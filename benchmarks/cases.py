"""The benchmark cases, read from a folder that is not part of the project."""

import json
from pathlib import Path

import pandas as pd

from csas_gui.project.project import History, Project
from sim import Aisle, Depot, Layout, Orders, Plan, Rack, Zone

CASES = ("warehouse-359", "warehouse-full", "wholesale-359", "wholesale-full", "retail-full")


def load_case(folder: Path) -> Project:
    data = json.loads((folder / "layout.json").read_text())
    aisles = [Aisle(**{**a, **{s: a[s] and Rack(**a[s]) for s in ("left", "right")}}) for a in data["aisles"]]
    layout = Layout(
        tuple(Depot(**d) for d in data["depots"]), tuple(Zone(**z) for z in data["zones"]), tuple(aisles)
    )

    def orders(name: str) -> Orders:
        if not (folder / name).exists():
            return Orders.from_lists([])
        table = pd.read_csv(folder / name, dtype=str, keep_default_na=False)
        (line_orders, ids), (line_skus, skus) = pd.factorize(table["order"]), pd.factorize(table["sku"])
        days = (
            table.groupby(line_orders)["date"].first().to_numpy().astype("M8[D]") if "date" in table else None
        )
        return Orders.from_lines(list(ids), list(skus), line_orders, line_skus, days)

    def plan(name: str) -> Plan | None:
        if not (folder / name).exists():
            return None
        table = pd.read_csv(folder / name, dtype=str, keep_default_na=False)
        return Plan.from_names(layout, dict(zip(table["sku"], table["slot"], strict=True)))

    history = History(orders("fitted.csv"), orders("recent.csv"))
    return Project(folder.name, layout, history, plan("current.csv"), plan("pinned.csv") or Plan.empty())
