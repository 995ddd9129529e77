"""`compliance serve`: the whole product as one local page.

The JSON files in a folder are the only store, and the page calls what the commands call, so they always agree. The
browser holds the text of the open declaration until it is saved. When someone types `10 mW` into the field named
`/power/rated`, the browser posts the text and that edit, gets the new text back (`edits.py`), and posts that for its
results. The server keeps nothing of a person's work, and every part of the page is a Jinja template.
"""
