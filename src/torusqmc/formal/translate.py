"""Turn a certificate into evidence for Coq. A mistake here can only make Coq refuse."""

from math import isqrt
from pathlib import Path

import numpy as np
from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.errors import TorusError
from torusqmc.files import follow
from torusqmc.floors.floor import Floor
from torusqmc.floors.gap import SplineBound
from torusqmc.floors.spectrum import multiplicities
from torusqmc.formal.evidence import Evidence, FloorData, Rules
from torusqmc.methods.shared.bounds import row_sum_bound
from torusqmc.model.decimals import decimal_up, root_up, round_up
from torusqmc.model.witness import Witness
from torusqmc.stored.certificate import Certificate
from torusqmc.stored.plan import Plan
from torusqmc.stored.witnesses import read_minima

# These keep a mode within two of the digits of formal/Products.v, and a sum of weighted modes within four.
_CORRELATION_SCALE = 2**52
_WEIGHT_SCALE = 2**62


def translate(certificate: Certificate, results: Path) -> tuple[Evidence, mpq]:
    """Return the evidence, and the distance within which it proves the candidate unique."""
    n, gamma = certificate.candidate.n, mpq(certificate.space.gamma)
    theta = (n * n * certificate.wce2_upper - gamma / 6) / gamma**2
    proved_gamma = max(gamma, mpq(6)) if certificate.every_gamma else gamma  # as in formal/Checker.v
    mu = 1 / proved_gamma
    if not certificate.evidence.floor:
        raise TorusError(f"Coq needs a floor, and the certificate of {certificate.case} has none")
    floor, bound = translate_floor(Floor.read(follow(results, certificate.evidence.floor), n))
    candidate, rivals = certificate.candidate, _rivals(certificate, results)

    spread = round_up(max([(theta - bound) / (mu - floor.nu), *(rival.spread() for rival in rivals)]))
    epsilon = row_sum_bound(n, spread) if n > 1 else mpq(1, 24)  # for one point any ε > 0 will do
    modulus = mu - mpq(1, 12) - epsilon
    evidence = Evidence(
        floor=floor,
        spread_bound=spread,
        row_bound=epsilon,
        grid_threshold=round_up(bound + (theta - bound) * (mu + floor.nu + epsilon) / (mu - floor.nu)),
        use_pair_rule=_rules(certificate, results),
        screen_weight=int(4 * n**3 * min(modulus, 1) // 1),  # a larger one could overflow, and drop less
        screen_level=int(-(-144 * n**4 * theta // 1)),
        best_ranks=candidate.permutation,
        rivals=rivals,
    )
    return evidence, _distance(candidate, proved_gamma, theta, modulus)


def translate_floor(floor: Floor) -> tuple[FloorData, mpq]:
    """Write the spline in modes with weights ≥ 0, and lower it until it lies under the original again.

    Also return a bound B that is at most the one that Coq derives.
    """
    n, index = floor.n, np.arange(floor.n + 1)
    # The autocorrelation of a rounded cosine is a cosine to twice as many bits.
    amplitude = isqrt(_CORRELATION_SCALE // n)
    cosines = [round(value * amplitude) for value in np.cos(np.pi * np.arange(2 * n) / n)]
    exact = np.array(cosines, object)
    correlation = np.array([exact @ np.roll(exact, -lag) for lag in range(2 * n)], object)
    phases = np.outer(index, index) % (2 * n)

    axis_unit = 24 * n * n * int(floor.nu.denominator)
    scale = _WEIGHT_SCALE * correlation[0] ** 2 // axis_unit**2 + 1
    unit = scale * axis_unit**2

    counts = multiplicities(n).astype(float)
    transform = np.cos(np.pi * phases / n) * counts * counts[:, None] / (2 * n)
    spectrum = transform @ (floor.coefficients.astype(float) / floor.denominator) @ transform.T
    spectrum[0, 0] = 0  # the mean takes its place, and may be negative
    scaled = np.maximum(spectrum, 0) * (unit / correlation[0] ** 2)
    weights = [[round(value) for value in row] for row in scaled]

    modes = correlation[phases]
    spline = modes @ np.array(weights, object) @ modes
    mean = int((floor.coefficients * unit // floor.denominator - spline).min())
    # Coq's spline lies under (ν + k)(ν + k), which is K + ν².
    data = FloorData(floor.nu, scale, mean + int(unit * floor.nu**2), cosines, weights)
    return data, SplineBound(floor.nu, mpq(mean, unit), floor.origin).at(n).bound


def _rules(certificate: Certificate, results: Path) -> Rules:
    """Follow the plan. A proof that has none rests on the pair rule with its budget shared out."""
    if not certificate.evidence.plan:
        return Rules.SHARED_OUT
    plan = Plan.read(follow(results, certificate.evidence.plan))
    return Rules.VARIANCE_AND_PAIRS if plan.pair_rule else Rules.VARIANCE


def _rivals(certificate: Certificate, results: Path) -> list[Witness]:
    """Return a witness for each class but the candidate's. A refined one replaces its row."""
    gamma = mpq(certificate.space.gamma)
    rows = [
        row.witness for named in certificate.witnesses for row in read_minima(follow(results, named), gamma)
    ]
    by_class = {witness.permutation: witness for witness in (*rows, *certificate.rivals)}
    by_class.pop(certificate.candidate.permutation, None)
    return list(by_class.values())


def _distance(candidate: Witness, gamma: mpq, theta: mpq, modulus: mpq) -> mpq:
    """Return an e with 4(θ − β) ≤ m·e², for the β of `cell_floor` in formal/Checker.v."""
    found, n = evaluate(candidate, gamma), len(candidate.permutation)
    gradient_squared = (
        sum(part**2 for part in found.gradient_x + found.gradient_y) / mpq(found.gradient_scale) ** 2
    )
    room = theta - found.energy + gradient_squared / (2 * n * modulus)
    return mpq(decimal_up(root_up(4 * room / modulus), 2)) if room > 0 else mpq(0)
