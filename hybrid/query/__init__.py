"""The user's own Prolog over a graph: queries, programs, and the table of people."""
