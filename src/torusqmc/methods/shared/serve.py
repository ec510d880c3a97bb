"""The catalogue's side of a method whose entry is just the certificate of one case."""

from dataclasses import replace

from torusqmc import checker
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.model.case import Case
from torusqmc.stored.certificate import Certificate
from torusqmc.stored.entry import Entry, ShippedFloors
from torusqmc.stored.receipts import checking


def export_certificate(inputs: Inputs, config: str) -> str:
    """Return the entry's text. Witnesses are too large to ship, and quick to find again."""
    certificate = Certificate.read(inputs.one(File.CERTIFICATE))
    return replace(certificate, witnesses=[], points=None).text(config=config)


def stated_answer(case: Case, entry: Entry, floors: ShippedFloors) -> Certificate:
    """Answer with the entry as it is."""
    return passed(entry.certificate, entry)


def passed(answer: Certificate, entry: Entry) -> Certificate:
    """Return an answer that follows from an entry, once the checker has passed it."""
    with checking():
        checker.verify_space_answer(answer.to_document(), entry=entry.data)
    return answer
