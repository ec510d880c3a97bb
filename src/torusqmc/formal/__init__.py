"""Have Coq check a certificate (docs/theory/coq.md). The module `translate` needs no trust."""
