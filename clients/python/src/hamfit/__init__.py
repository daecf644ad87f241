"""Heterogeneous agent models of asset prices, from pandas. The program ``ham`` does all the computing."""

from ._commands import fit, run, simulate
from ._diagnosis import Diagnosis
from ._errors import HamError, HamWarning
from ._fit import Fit
from ._process import close
from ._program import find_ham
from ._study import StudyResults

__all__ = ["Diagnosis", "Fit", "HamError", "HamWarning", "StudyResults", "close", "find_ham", "fit", "run", "simulate"]
