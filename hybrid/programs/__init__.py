"""The user's own Prolog files and Python functions: named, loaded and run in their own workers."""
