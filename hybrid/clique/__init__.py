"""Groups of mutual friends: the question, shrinking, the backends, and verification."""
