"""Reading and writing graphs and tables, one file a format."""
