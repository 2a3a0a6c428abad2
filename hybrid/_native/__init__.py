"""The loops that numpy cannot vectorise. Each `.pyx` file has a `.pyi` file with its interface."""
