"""A hook of MkDocs: render each formula as MathML, so that the site needs no script and no network."""

import html
import logging
import re
from typing import Any

from math_core import LatexError, LatexToMathML

_log = logging.getLogger("mkdocs.hooks.formulas")
_CONVERTER = LatexToMathML()
_FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
_CODE = re.compile(r"<code.*?</code>", re.DOTALL)


def on_page_content(content: str, page: Any, **_: Any) -> str:
    """A formula that is wrong, or that Markdown did not take for one, fails a strict build."""

    def rendered(formula: re.Match[str]) -> str:
        tag, source = formula[1], html.unescape(formula[2])
        try:
            mathml = _CONVERTER.convert_with_local_state(source, displaystyle=tag == "div")
        except LatexError as error:
            _log.warning("%s: %s", page.file.src_uri, error)
            return formula[0]
        return f'<{tag} class="formula">{mathml}</{tag}>'

    content = _FORMULA.sub(rendered, content)
    for line in _CODE.sub("", content).splitlines():
        if "$" in line:
            _log.warning("%s: a dollar sign is left in: %s", page.file.src_uri, re.sub("<.*?>", "", line))
    return content
