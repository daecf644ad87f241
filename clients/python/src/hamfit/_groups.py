"""Writes out the covariance that a large panel's result keeps in a compact form."""

from __future__ import annotations

from typing import Any

import pandas as pd


def covariance_rows(compact: dict[str, Any]) -> pd.DataFrame:
    """The whole matrix, numbered by free parameter, with NaN for one that has no variance."""
    known = {place: terms for place, terms in enumerate(compact["parameters"]) if terms is not None}
    loadings, cross = (
        pd.DataFrame([terms[part] for terms in known.values()], index=list(known), dtype=float)
        for part in ("loadings", "cross")
    )
    factors = pd.DataFrame(compact["factors"], dtype=float)
    matrix = loadings @ factors @ loadings.T + loadings @ cross.T + cross @ loadings.T
    members: dict[int, list[int]] = {}
    for place, terms in known.items():
        if terms["group"] is not None:
            members.setdefault(terms["group"], []).append(place)
    for places in members.values():
        for i in places:
            for j in places:
                matrix.at[i, j] += known[i]["own"][known[j]["slot"]]
    everyone = range(len(compact["parameters"]))
    return matrix.reindex(index=everyone, columns=everyone)
