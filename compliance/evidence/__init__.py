"""From the measurements in a declaration to facts that a mask can judge.

An entry (`entries`) is a typed reading, an instrument file or an omission. Each is read once into records
(`measurements`, `traces`, `corrections`). For each rule the records are converted to dBm at the plane of its limit
(`planes`), and `evaluation` finds an upper and a lower bound in each segment of the mask (`bounds`). `checks` and
`second_readings` raise doubts about them, and `mask` makes the facts.

For example, an RMS trace that peaks at -42 dBm in 1 MHz, behind a cable of 3 dB, gives -39 dBm/MHz as both bounds. With
a peak detector that would only be the upper bound of the mean: enough to pass, but never to fail.
"""
