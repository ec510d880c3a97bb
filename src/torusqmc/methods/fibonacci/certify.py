"""From the floor straight to the certificate (Lemmas 24 and 25)."""

from gmpy2 import mpq

from torusqmc.discrepancy.energy import exact_square
from torusqmc.floors.floor import Floor
from torusqmc.methods.chain import File
from torusqmc.methods.fibonacci.limits import REACH
from torusqmc.methods.fibonacci.optimality import prove_lattice
from torusqmc.methods.parts import Inputs
from torusqmc.model.grid import best_lattice
from torusqmc.model.witness import Witness
from torusqmc.stored.certificate import Certificate, coordinate_error
from torusqmc.stored.fields import Evidence


def certify(inputs: Inputs) -> Certificate:
    """Claim that the lattice is exactly optimal, here and at every γ in reach."""
    n, space = inputs.case.n, inputs.case.space
    lattice = Witness.grid(best_lattice(n))
    square = exact_square(lattice, space)
    return Certificate(
        space=space,
        candidate=lattice,
        method="lattice",
        status="proved",
        wce2_lower=square,
        wce2_upper=square,
        coordinate_error=coordinate_error(mpq(0)),
        every_gamma=True,
        reach=mpq(REACH),
        radius=prove_lattice(Floor.read(inputs.one(File.FLOOR), n), lattice.permutation, mpq(REACH)),
        evidence=Evidence(floor=inputs.reference(File.FLOOR)),
    )
