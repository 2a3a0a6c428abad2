"""The front of the first-order prover: it reads TPTP, runs the Prolog search and checks proofs."""
