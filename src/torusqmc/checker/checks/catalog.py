"""The catalogue's checks: an entry against its evidence, and the library's answer against its entry.

A `catalog` entry serves many γ in the plane, so a certificate's checks are cut in two at its level. An entry
of another space, of a design, or of the method `lattice`, is a certificate without its point file.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from ..formats.answer import Answer, read_answer, read_optima, read_whole_answer
from ..formats.bound import claim_for_size, parse_bound
from ..formats.certificate import Claim, parse_space_entry
from ..formats.documents import check_size, is_of_kind
from ..formats.entry import parse_entry
from ..formats.files import File, pin
from ..formats.floor import FloorClaim
from ..formats.keys import DESIGNS, PLANE, SPACES, Family, Keys
from ..formats.limits import MAX_N
from ..formats.shapes import EMPTY_LIST, RATIONAL, Between, Fields, check_no_optima, read_fields
from ..formats.space import plane_at
from ..methods.best_known import IN_THE_PLANE, finding_of_floors
from ..methods.method import Method, Serving
from ..methods.table import catalog_keys, certificate_entry_keys, method_with, optima_keys, serving_alone
from ..refusal import checking, given, need
from .certificate import check_coordinate_error, exhibits_of, replay_if_searched
from .enclosure import Finding, check_enclosure, check_order
from .evidence import Exhibits, Memo, proved_floor, read_search
from .theorem import entry_theorem, theorem_of
from .weights import AT_ZERO


def verify_entry(
    entry: bytes,
    root: Path,
    witnesses: Path | None,
    *,
    replay: bool = True,
    replayed: Collection[str] = (),
) -> str:
    """Check an entry of the plane's catalogue against its evidence.

    Parameters
    ----------
    entry : bytes
        A `torusqmc-catalog` document.
    root : Path
        The folder under which its evidence lies.
    witnesses : Path or None
        A `torusqmc-witnesses` table with exactly the classes of the shards, at the entry's reach.
        It needs no trust. None for a best-known entry.
    replay : bool, optional
        If false, the search is not replayed, and the claim says that it is not a full proof.
    replayed : collection of str, optional
        Receipts that `replay_shard` returned. Those shards are not replayed again, and the claim says so.

    Returns
    -------
    str
        The entry's claim in words.

    Raises
    ------
    Refusal
        At the first check that fails, or if `witnesses` is given without a search or is missing with one.

    Examples
    --------
    >>> import shutil, tempfile
    >>> from pathlib import Path
    >>> from importlib.resources import files
    >>> data = files("torusqmc") / "data"
    >>> entry = (data / "n035.json").read_bytes()
    >>> with tempfile.TemporaryDirectory() as root:
    ...     shutil.unpack_archive(data / "evidence/n035.tar.xz", root)
    ...     print(verify_entry(entry, Path(root), None))  # doctest: +ELLIPSIS
    N = 35: best known, optimality is NOT proved. Every set has E_ν ≥ ..., for ν = 1/6.
    """
    parsed = parse_entry(entry, catalog_keys())
    method = method_with(parsed.keys)
    space = plane_at(parsed.reach)
    memo = Memo()
    with checking("format", root):
        floor = proved_floor(root, parsed.evidence, PLANE, parsed.n, space, memo)
        if floor is not None:
            need(parsed.floor == floor.claim, "the entry's nu and bound are not its floor's", "floor")
        exhibits = Exhibits(
            floor=floor,
            search=read_search(root, parsed.evidence, parsed.keys.plan_method, parsed.n, space, floor),
            witnesses=given_table(witnesses, parsed.keys),
            memo=memo,
        )
        serving_of(method).check_entry(parsed, exhibits)
        trust = replay_if_searched(exhibits, method, replay=replay, replayed=replayed)
    return entry_theorem(parsed, trust)


def verify_space_entry(
    entry: bytes,
    root: Path,
    witnesses: Path | None,
    *,
    replay: bool = True,
    replayed: Collection[str] = (),
) -> str:
    """Check an entry outside the plane, of a design or of `lattice`: as a certificate with no point file.

    Parameters
    ----------
    entry : bytes
        A `torusqmc-space-certificate` or `torusqmc-design-certificate` document, or a `torusqmc-certificate`
        with the method `lattice`. Its `points` is null and its `witnesses` is empty.
    root : Path
        The folder under which its evidence lies.
    witnesses : Path or None
        A `torusqmc-witnesses` table with exactly the classes of the shards, at the entry's γ. It needs no
        trust. None if the entry has no search of cells, as a design has none.
    replay : bool, optional
        If false, the search is not replayed, and the claim says that it is not a full proof.
    replayed : collection of str, optional
        Receipts that `replay_shard` returned. Those shards are not replayed again, and the claim says so.

    Returns
    -------
    str
        The entry's claim in words.

    Raises
    ------
    Refusal
        At the first check that fails, or if `witnesses` is given without a search of cells or missing with
        one.

    Examples
    --------
    >>> import shutil, tempfile
    >>> from pathlib import Path
    >>> from importlib.resources import files
    >>> data = files("torusqmc") / "data"
    >>> entry = (data / "n008_r2_gamma100.json").read_bytes()
    >>> with tempfile.TemporaryDirectory() as root:
    ...     shutil.unpack_archive(data / "evidence/n008_r2_gamma100.tar.xz", root)
    ...     print(verify_space_entry(entry, Path(root), None))  # doctest: +ELLIPSIS
    N = 8, dimension 2, smoothness 2, γ = 100: proved. ... for all weights γ₁, γ₂ in (0, 100]. ...
    """
    claim = parse_space_entry(entry, certificate_entry_keys())
    method = method_with(claim.keys)
    with checking("format", root):
        exhibits = exhibits_of(claim, root, given_table(witnesses, claim.keys), Memo())
        finding = method.prove(claim, exhibits)
        check_enclosure(claim.answer, finding)
        check_coordinate_error(claim, method, rounding=Fraction(0))
        trust = replay_if_searched(exhibits, method, replay=replay, replayed=replayed)
    return theorem_of(claim, method.wording, finding, trust, "candidate")


def given_table(witnesses: Path | None, keys: Keys) -> tuple[File, ...]:
    """`format`: the caller gives a table of witnesses if and only if the entry has a search of cells."""
    if witnesses is None:
        need(not keys.bounds_cells, "an entry with a search of cells needs witnesses")
        return ()
    need(keys.bounds_cells, "an entry with no search of cells takes no witnesses")
    return (pin(witnesses),)


def serving_of(method: Method) -> Serving:
    """Return a method's checks of an entry of the plane."""
    return given(method.serving, "checks of its entries")


def verify_answer(entry: bytes, answer: Mapping[str, object]) -> None:
    """Check what the library claims at one γ in the plane, taking its entry as verified.

    Parameters
    ----------
    entry : bytes
        A `torusqmc-catalog` document that has passed `verify_entry`.
    answer : dict
        JSON values under the keys `gamma`, `status`, `candidate`, `lattice_generator`, `wce2_lower`,
        `wce2_upper`, `kappa`, `rivals`, `undecided`, `convexity` and `every_gamma`, as in a certificate.
        `witnesses` lists a witness for each of the entry's classes, and is empty for a best-known entry.

    Returns
    -------
    None
        What has passed is the answer's own `status`, which may be `undecided`.

    Raises
    ------
    Refusal
        At the first check that fails.

    Examples
    --------
    >>> from importlib.resources import files
    >>> entry = (files("torusqmc") / "data" / "n005.json").read_bytes()
    >>> lattice = {"permutation": [0, 2, 4, 1, 3], "denominator": 5}
    >>> lattice |= {"x": [0, 1, 2, 3, 4], "y": [0, 2, 4, 1, 3]}
    >>> answer = {"gamma": "1", "status": "proved", "candidate": lattice, "lattice_generator": 2}
    >>> answer |= {"wce2_lower": "3581/450000", "wce2_upper": "3581/450000", "witnesses": [lattice]}
    >>> answer |= {"kappa": "1/2", "rivals": [], "undecided": [], "convexity": None, "every_gamma": False}
    >>> verify_answer(entry, answer)
    >>> verify_answer(entry, answer | {"wce2_lower": "1/125"})
    Traceback (most recent call last):
    torusqmc.checker.refusal.Refusal: refused, claim `enclosure`: wce2_lower is too high
    """
    parsed = parse_entry(entry, catalog_keys())
    serving = serving_of(method_with(parsed.keys))
    with checking("format"):
        fields = read_fields(answer, "the answer")
        claimed = read_whole_answer(fields, parsed.n, parsed.keys, has_floor=parsed.floor is not None)
        check_enclosure(claimed, serving.prove_answer(parsed, claimed, fields))


def verify_best_known(answer: Mapping[str, object], verified: Sequence[bytes]) -> None:
    """Check a best-known answer in the plane at any γ, taking some bounds and entries as verified.

    Parameters
    ----------
    answer : dict
        The keys that `verify_answer` takes for a best-known entry, and `n`. `wce2_lower` is not null.
    verified : sequence of bytes
        Documents that have passed `verify_bound`, or `verify_entry` for this N. Their floors speak together.

    Returns
    -------
    None
        The candidate has a wce² of at most `wce2_upper`, and no N points have one below `wce2_lower`.

    Raises
    ------
    Refusal
        If that does not follow, if a floor lies above the candidate's own energy, or if an entry is for
        another N.

    Examples
    --------
    >>> from importlib.resources import files
    >>> bound = (files("torusqmc") / "data" / "bound005_nu1_18.json").read_bytes()
    >>> lattice = {"permutation": [0, 2, 4, 1, 3], "denominator": 5}
    >>> lattice |= {"x": [0, 1, 2, 3, 4], "y": [0, 2, 4, 1, 3]}
    >>> answer = {"n": 5, "gamma": "6", "status": "best-known", "candidate": lattice, "lattice_generator": 2}
    >>> answer |= {"wce2_lower": "2/25", "wce2_upper": "1081/12500", "every_gamma": False}
    >>> answer |= {"kappa": None, "convexity": None, "witnesses": [], "rivals": [], "undecided": []}
    >>> verify_best_known(answer, [bound])
    >>> verify_best_known(answer, [])
    Traceback (most recent call last):
    torusqmc.checker.refusal.Refusal: refused, claim `enclosure`: wce2_lower is too high
    """
    keys = IN_THE_PLANE.keys
    with checking("format"):
        fields = read_fields(answer, "the answer")
        n = fields.get("n", keys.n)
        fields.get("witnesses", EMPTY_LIST)
        fields.get("wce2_lower", RATIONAL)
        claims = [floor_claim_of(document, n) for document in verified]
        claimed = read_whole_answer(fields, n, keys, has_floor=True)
        floors = [AT_ZERO, *(claim for claim in claims if claim is not None)]
        check_enclosure(claimed, finding_of_floors(claimed, floors))


def floor_claim_of(document: bytes, n: int) -> FloorClaim | None:
    """Return what a bound, or an entry of this N, says of every set of N points (Lemmas 4 and 16.2)."""
    check_size(document)
    if is_of_kind(document, "bound"):
        return claim_for_size(parse_bound(document), n)
    entry = parse_entry(document, catalog_keys())
    need(entry.n == n, "an entry is for another N")
    return entry.floor


def verify_space_answer(
    answer: Mapping[str, object], *, entry: bytes | None = None, floor: bytes | None = None
) -> None:
    """Check what the library claims outside the plane, of a design, or from a `lattice` entry.

    Parameters
    ----------
    answer : dict
        JSON values under the keys `n`, `dimension`, `smoothness`, `gamma`, `status`, `candidate`,
        `lattice_generator`, `wce2_lower` and `wce2_upper`, as in a certificate. An answer in the plane has
        no `dimension` and no `smoothness`, and needs an entry. A design also has `kernel` and `levels`, and
        rests on no floor. One that is `proved` has `method` and `optima` too.
    entry : bytes, optional
        An entry that has passed `verify_space_entry`. It is taken as verified. With the method `grid` it is
        a `lattice` entry of the plane, or a `pruned` one that has passed `verify_entry`.
    floor : bytes, optional
        A `torusqmc-space-floor` or `torusqmc-cross-floor` document for a best-known answer. It is checked
        now. With neither, the answer is best known and its `wce2_lower` is null.

    Returns
    -------
    None
        What has passed is the answer's own `status`.

    Raises
    ------
    Refusal
        At the first check that fails, or if both `entry` and `floor` are given.

    Examples
    --------
    The entry of a lattice serves all smaller weights too:

    >>> import json
    >>> from importlib.resources import files
    >>> from torusqmc import wce
    >>> entry = (files("torusqmc") / "data" / "n005_r2_gamma100.json").read_bytes()
    >>> lattice = [[f"{i}/5", f"{2 * i % 5}/5"] for i in range(5)]
    >>> exact = str(wce(lattice, "1,50", smoothness=2, squared=True, exact=True))
    >>> answer = json.loads(entry) | {"gamma": "1,50", "wce2_lower": exact, "wce2_upper": exact}
    >>> verify_space_answer(answer, entry=entry)
    >>> verify_space_answer(answer | {"gamma": "101"}, entry=entry)
    Traceback (most recent call last):
    torusqmc.checker.refusal.Refusal: refused, claim `lattice`: a weight is above the reach
    """
    with checking("format"):
        need(entry is None or floor is None, "an answer rests on an entry or on a floor, not on both")
        fields = read_fields(answer, "the answer")
        family = family_of_answer(fields, has_entry=entry is not None)
        claimed = read_answer(fields, fields.get("n", Between(1, MAX_N)), family)
        keys = keys_of_proved_design(claimed, fields)
        if keys is not None:
            claimed = replace(claimed, optima=read_optima(fields, claimed.n, keys))
            finding = finding_of_proved_design(claimed, method_with(keys), given(entry, "an entry"))
        elif entry is not None:
            finding = finding_of_entry(claimed, parse_space_entry(entry, certificate_entry_keys()))
        else:
            need(claimed.status == "best-known", "the status should be best-known")
            finding = serving_alone(family)(claimed, floor)
        check_enclosure(claimed, finding)


def family_of_answer(fields: Fields, *, has_entry: bool) -> Family:
    """Return the family whose keys an answer has. One of the plane needs an entry."""
    if "kernel" in fields.values:
        return DESIGNS
    names_a_space = "dimension" in fields.values or "smoothness" in fields.values
    return SPACES if names_a_space or not has_entry else PLANE


def keys_of_proved_design(answer: Answer, fields: Fields) -> Keys | None:
    """Return the keys of the method that an answer names, if that proves designs. No other may claim to."""
    by_name = optima_keys()
    name = fields.values.get("method")
    is_proved_design = answer.candidate.is_design and answer.status == "proved"
    if not isinstance(name, str) or name not in by_name:
        need(not is_proved_design, f"the status should be best-known, or the method {' or '.join(by_name)}")
        check_no_optima(fields)
        return None
    need(is_proved_design, f"an answer with the method {name} should be a proved design")
    keys = by_name[name]
    keys.check_space(answer.space)
    return keys


def finding_of_proved_design(answer: Answer, method: Method, entry: bytes) -> Finding:
    """Serve a design from an entry of its own method, or from another's if the method borrows those."""
    check_size(entry)
    if method.borrowing is None:
        return finding_of_entry(answer, parse_space_entry(entry, [method.keys]))
    if is_of_kind(entry, "catalog"):
        return method.borrowing.from_catalog(answer, parse_entry(entry, catalog_keys()))
    return method.borrowing.from_certificate(answer, parse_space_entry(entry, certificate_entry_keys()))


def finding_of_entry(answer: Answer, entry: Claim) -> Finding:
    """Refuse an answer for another case than its entry's. The method says which weights that serves."""
    proved = entry.answer
    method = method_with(entry.keys)
    kernels = (proved.space.kernel, *method.alike_kernels)
    with checking("enclosure"):
        check_order(proved)
    need(answer.n == proved.n, "the entry is for another N")
    need(answer.space.dimension == proved.space.dimension, "the entry is for another dimension")
    need(answer.space.smoothness == proved.space.smoothness, "the entry is for another smoothness")
    need(answer.space.kernel in kernels, "the entry is for another kernel")
    need(answer.space.levels == proved.space.levels, "the entry is for other levels")
    need(answer.status == proved.status, "the entry has another status")
    need(answer.candidate == proved.candidate, "the entry has another candidate")
    return method.serve(answer, entry)
