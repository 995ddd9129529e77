"""A laboratory's tables of results, as evidence.

`source` is the `results` key, and the only module that a declaration without tables imports. `rows` picks the rows
that belong to one mode, with `labels` to say which channel and voltage each means. `levels` turns rows into entries,
as if they had been typed. `sums` compares the laboratory's own sums, limits and verdicts with ours, within their
`rounding`, and `review` puts each doubt on the result that its row fed.
"""
