#!/bin/sh
# Repeats every sweep in docs/findings.md and redraws its pictures. Run it from the repository root.
set -eu
PATH="$PWD/.venv/bin:$PATH"

python benchmarks/reach.py
hybrid compare --backend interleaved,sat-subset,prolog,sat --users 90 --density 0.5..0.8:0.03 \
    --size 14 --seed 0..5 --timeout 30 --plots build/transition
python examples/generate_against_interleaved.py
python examples/subset_against_slots.py
python examples/cardinality_encodings.py
python examples/prolog_against_sat.py
python benchmarks/constraint_models.py
hybrid compare --question maxsat --users 16 --seed 0..4 --timeout 2
hybrid compare --question dominate --users 60 --friends 4 --seed 0..2 --timeout 2

cp build/transition/transition.png build/prolog-against-sat/hard-region.png docs/images/
