"""`compliance draft`: a laboratory's folder is surveyed, sorted against a pack, and written as a declaration."""
