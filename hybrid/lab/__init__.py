"""The comparison lab: generated graphs, sweeps over backends, and their tables and plots."""
