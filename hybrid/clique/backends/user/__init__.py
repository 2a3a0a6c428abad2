"""The user's own programs as clique backends."""
