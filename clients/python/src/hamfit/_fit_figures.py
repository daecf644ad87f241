"""A fit's series as figures in Ham's form."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._dates import NUMBERED


def figures_of(details: dict[str, Any], group: str | None) -> dict[str, dict[str, Any]]:
    """By name: each explained series with its fitted values, then the hidden paths, then the model's other series."""
    groups = details.get("groups")
    if group is not None and group not in (groups or []):
        raise ValueError(f"The fit has no group '{group}'.")
    group = groups[0] if groups and group is None else group
    rows = [row for row in range(len(details["dates"])) if not groups or groups[row] == group]
    is_numbered = details["frequency"] == NUMBERED
    days = np.array(details["dates"], dtype=None if is_numbered else "datetime64[D]")[rows].astype(float).tolist()

    def line(label: str, values: list[Any]) -> dict[str, Any]:
        return {"kind": "line", "label": label, "x": days, "y": [values[row] for row in rows]}

    layers = {}
    if details["return"] is not None:
        fitted = [line("fitted", details["fitted"])] if details["fitted"] else []
        layers["return"] = [line("data", details["return"]), *fitted]
    for equation in details.get("equations", []):
        layers[equation["name"]] = [line("data", equation["actual"]), line("fitted", equation["expected"])]
    for name, path in details.get("paths", {}).items():
        kind = "smoothed" if path.get("smoothed") else "filtered"
        band = {**line("90% band", path[kind]["lower"]), "kind": "band", "upper": line("", path[kind]["upper"])["y"]}
        layers.setdefault(name, [band, line(kind, path[kind]["mean"])])
    for name, values in {"fraction": details["fraction"], **details["outputs"]}.items():
        if values is not None:
            layers.setdefault(name, [line(name, values)])

    shared = {"title": "" if group is None else f"Group {group}", "xAxis": "linear" if is_numbered else "date"}
    return {name: {**shared, "yLabel": name, "layers": drawn} for name, drawn in layers.items()}
