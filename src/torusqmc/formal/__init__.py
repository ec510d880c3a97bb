"""Have Coq check a certificate (docs/formal.md). The module `translate` needs no trust."""
