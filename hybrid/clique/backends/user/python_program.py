"""Where pickles look for a function that is marked as a backend."""

from hybrid.programs.python_program import UserFunction as UserFunction
