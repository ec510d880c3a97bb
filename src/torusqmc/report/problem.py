"""The report's statement of the problem, and its source."""

from torusqmc.paper import citation
from torusqmc.report.markup import Html, join, paragraph, tag


def _math(content: str) -> str:
    return f'<math displaystyle="true">{content}</math>'


def _factor(axis: str) -> str:
    i, j = (f"<msub><mi>{axis}</mi><mi>{index}</mi></msub>" for index in "ij")
    distance = f'<mo stretchy="false">|</mo>{i}<mo>−</mo>{j}<mo stretchy="false">|</mo>'
    kernel = f"<mi>k</mi><mrow><mo>(</mo><mrow>{distance}</mrow><mo>)</mo></mrow>"
    return f"<mrow><mo>(</mo><mn>1</mn><mo>+</mo><mi>γ</mi>{kernel}<mo>)</mo></mrow>"


# In two parts, so that a narrow screen can break the line between them.
_SQUARED_ERROR = _math(
    "<msup><mi>wce</mi><mn>2</mn></msup><mo>=</mo><mrow><mo>−</mo><mn>1</mn></mrow><mo>+</mo>"
    "<mfrac><mn>1</mn><msup><mi>N</mi><mn>2</mn></msup></mfrac>"
    "<munderover><mo>∑</mo><mrow><mi>i</mi><mo>,</mo><mi>j</mi><mo>=</mo><mn>0</mn></mrow>"
    "<mrow><mi>N</mi><mo>−</mo><mn>1</mn></mrow></munderover>"
) + _math(f"{_factor('x')}{_factor('y')}<mo>,</mo>")

_PROBLEM = Html(f"""
<p>The average of a function over <i>N</i> points (<i>x<sub>i</sub></i>, <i>y<sub>i</sub></i>) of the torus
[0, 1)² approximates its integral. The <em>worst-case error</em>, wce, is the largest error over the unit
ball of the periodic Sobolev space with mixed first derivatives. On each axis the squared norm is
(∫<i>f</i> )² + γ⁻¹∫(<i>f</i> ′)², with a weight γ &gt; 0. Then</p>
<div class="formula">{_SQUARED_ERROR}</div>
<p>where <i>k</i>(<i>t</i>) = (<i>t</i>² − <i>t</i> + 1/6)/2. The problem is to find the <i>N</i> points of
least wce. At γ = 6 they also have the least periodic L₂ discrepancy, D₂ = wce/3, and at γ = 3/2 the least
wrap-around discrepancy, 4 wce/3.</p>
<p>The <em>symmetries</em> of the torus keep the error: shifts, reflections and the swap of the axes. A set's
<em>permutation</em> lists the ranks of its <i>y</i> in the order of <i>x</i>. Permutations that a symmetry
relates form a <em>class</em>, which is named by its lexicographically least member. The <em>rank-1
lattice</em> with generator <i>g</i> is the set of the points (<i>i</i>/<i>N</i>, <i>ig</i>/<i>N</i>)
modulo 1.</p>
""")


def problem_section() -> Html:
    """State the problem and cite the paper."""
    source = join(
        f"{citation.AUTHORS}, ",
        tag("cite", citation.TITLE),
        f". In: {citation.BOOK}, {citation.SERIES}. ",
        tag("a", f"doi:{citation.DOI}", href=f"https://doi.org/{citation.DOI}"),
    )
    return join(
        _PROBLEM,
        paragraph("The problem is from this paper, which treats N ≤ 16 at γ = 1 and 6:"),
        tag("blockquote", source),
    )
