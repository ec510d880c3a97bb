"""A wide entry is answered from as the plane's is, with its own lemmas."""

from functools import partial

from torusqmc.methods.plane import serve
from torusqmc.methods.wide.certify import LEMMAS

answer = partial(serve.answer, lemmas=LEMMAS)
