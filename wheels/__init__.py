"""What `make wheels` runs. It is no part of the installed package."""
