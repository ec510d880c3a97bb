"""What a theorem of Coq may assume: the reals and the machine integers of its standard library."""

_INTEGER_PRIMITIVES = """
    add addc addcarryc addmuldiv asr compare compares div diveucl diveucl_21 divs eqb head0 int land leb lesb
    lor lsl lsr ltb ltsb lxor mod mods mul mulc sub subc subcarryc tail0
"""
_INTEGER_AXIOMS = """
    add_spec addc_def_spec addcarryc_def_spec addmuldiv_def_spec compare_def_spec div_spec diveucl_21_spec
    diveucl_def_spec eqb_correct eqb_refl head0_spec land_spec leb_spec lor_spec lsl_spec lsr_spec ltb_spec
    lxor_spec mod_spec mul_spec mulc_spec of_to_Z sub_spec subc_def_spec subcarryc_def_spec tail0_spec
"""
_ALLOWED_IN_MODULE = {
    "ClassicalDedekindReals": "sig_forall_dec sig_not_dec",
    "FunctionalExtensionality": "functional_extensionality_dep",
    "PrimInt63": _INTEGER_PRIMITIVES,
    "Uint63": _INTEGER_AXIOMS,  # Coq 8
    "Uint63Axioms": _INTEGER_AXIOMS,  # Rocq 9
}
ALLOWED_ASSUMPTIONS = frozenset(
    f"{module}.{name}" for module, names in _ALLOWED_IN_MODULE.items() for name in names.split()
)
