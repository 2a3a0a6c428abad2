"""SAT encodings that the user writes in Prolog: as data, as clauses, and searched."""
