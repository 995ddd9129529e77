"""Turns bytes into data: declarations, analyser traces, correction tables and antenna patterns.

Readers know file formats and nothing of the law. They recognise a layout by its content, never guess a unit or a
sign, and refuse what they cannot read with an `InputError` that names the line. For example, `files.Files.read` opens
`sweep.csv` and hands its bytes to `instruments.read_traces`, which uses `sheet` to split them and returns `Trace`s.
"""
