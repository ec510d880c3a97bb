"""What a user is told of a case that no method proves."""

from torusqmc.errors import TorusError
from torusqmc.model.case import Case


def out_of_reach(case: Case) -> TorusError:
    """Say that no method proves a case, and how to get an answer all the same."""
    space = case.space
    traits = space.to_document()
    keys = f" dimensions={traits['dimension']} smoothness={traits['smoothness']}" if space.differences else ""
    listed = space.gamma_text if space.has_one_weight else f"[{space.gamma_text}]"
    example = f", as in --config 'sizes=[]' 'best_known_sizes=[{case.n}]' 'gammas=[{listed}]'{keys}"
    advice = f"move {case.n} from `sizes` to `best_known_sizes`{example if space.is_torus else ''}"
    return TorusError(f"no method proves {case}: {advice}")
