"""`compliance draft`: writes a declaration from a laboratory's folder, to save typing an entry for each file.

`inventory` reads every file, `names` parses its path, `layout` finds where the pack wants evidence, `sorting` assigns
each sweep to a section, `drafting` joins these steps, and `command` writes the result. For example,
`rx/30M-1G.csv` goes to `receiver_emissions`.
A file whose place is uncertain is listed and left out, since a sweep in the wrong section could give a false pass.
"""
