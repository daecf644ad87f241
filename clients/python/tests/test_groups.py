"""The covariance of a large panel."""

import math

from hamfit._groups import covariance_rows


def test_a_compact_covariance_is_written_out() -> None:
    common = {"loadings": [1], "cross": [0], "group": None, "slot": 0, "own": []}
    first = {"loadings": [-2], "cross": [0.5], "group": 0, "slot": 0, "own": [7]}
    second = {"loadings": [1], "cross": [0], "group": 1, "slot": 0, "own": [5]}

    matrix = covariance_rows({"factors": [[3]], "parameters": [first, None, second, common]})

    assert matrix.loc[[0, 2, 3], [0, 2, 3]].to_numpy().tolist() == [[17, -5.5, -5.5], [-5.5, 8, 3], [-5.5, 3, 3]]
    assert all(math.isnan(entry) for entry in matrix[1])
