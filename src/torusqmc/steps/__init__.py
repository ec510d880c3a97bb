"""The stages of a proof, from files to files. Each workflow script calls one of them."""
