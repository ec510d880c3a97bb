"""The certificate of a lattice that is exactly optimal at every γ in reach."""

from gmpy2 import mpq

from torusqmc.discrepancy.energy import exact_square
from torusqmc.errors import TorusError
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.model.grid import best_lattice
from torusqmc.model.witness import Witness
from torusqmc.stored.certificate import Certificate, coordinate_error
from torusqmc.stored.fields import Evidence


def lattice_certificate(
    inputs: Inputs, reach: mpq, *, kappa: mpq | None = None, radius: mpq | None = None
) -> Certificate:
    """Return the claim for the case's best lattice, with the constant of Lemma 27 or of Lemma 24."""
    lattice = Witness.grid(best_lattice(inputs.case.n))
    square = exact_square(lattice, inputs.case.space)
    return Certificate(
        space=inputs.case.space,
        candidate=lattice,
        method="lattice",
        status="proved",
        wce2_lower=square,
        wce2_upper=square,
        coordinate_error=coordinate_error(mpq(0)),
        every_gamma=True,
        reach=reach,
        kappa=kappa,
        radius=radius,
        evidence=Evidence(floor=inputs.reference(File.FLOOR)),
    )


def does_not_close(n: int) -> TorusError:
    """Say that the floor is not tight enough."""
    return TorusError(f"the floor of N = {n} does not close: move {n} from `sizes` to `best_known_sizes`")
