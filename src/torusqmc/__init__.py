"""Provably optimal quasi-Monte Carlo point sets on the torus."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from torusqmc.catalog.serve import available_sizes, optimal_points
    from torusqmc.discrepancy import (
        centered_discrepancy,
        extreme_l2_discrepancy,
        l2_star_discrepancy,
        mixture_discrepancy,
        periodic_l2_discrepancy,
        wce,
        wrap_around_discrepancy,
    )
    from torusqmc.engine import OptimalEngine
    from torusqmc.errors import TorusError
    from torusqmc.integration.integrate import IntegrationResult, integrate
    from torusqmc.pointset import PointSet

    __version__: str

__all__ = [
    "IntegrationResult",
    "OptimalEngine",
    "PointSet",
    "TorusError",
    "available_sizes",
    "centered_discrepancy",
    "extreme_l2_discrepancy",
    "integrate",
    "l2_star_discrepancy",
    "mixture_discrepancy",
    "optimal_points",
    "periodic_l2_discrepancy",
    "wce",
    "wrap_around_discrepancy",
]

# Loaded on first use: every workflow job and the checker import this file and need none of them.
_MODULE_OF = {
    "IntegrationResult": "integration.integrate",
    "OptimalEngine": "engine",
    "PointSet": "pointset",
    "TorusError": "errors",
    "available_sizes": "catalog.serve",
    "centered_discrepancy": "discrepancy",
    "extreme_l2_discrepancy": "discrepancy",
    "integrate": "integration.integrate",
    "l2_star_discrepancy": "discrepancy",
    "mixture_discrepancy": "discrepancy",
    "optimal_points": "catalog.serve",
    "periodic_l2_discrepancy": "discrepancy",
    "wce": "discrepancy",
    "wrap_around_discrepancy": "discrepancy",
}

if not TYPE_CHECKING:  # hidden from type checkers, so that they still catch a misspelt name

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__, "__version__"})
