"""A whole run: its settings, the files that it finds, the cores that it uses and where its report goes."""
