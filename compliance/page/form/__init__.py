"""The form of a declaration, made from its kind's schema and its pack's features.

`keys.py` says what each key may hold. `layout.py` sets a value beside its key and chooses one of the `controls.py`: a
field, a group or a table. `sections.py` puts those under a few titles, and the templates draw them. So `"power":
{"rated": "10 mW"}` becomes a group with an input named `/power/rated`. `paste.py` turns cells from Excel into edits.
"""
