"""Loads rule packs, and judges declarations by them. It knows nothing about radio.

A rule names a fact and a limit; a kind derives the fact. Take the rule `fact = "eirp"`, `at_most = "40 dBm"`, and a
transmitter of 20 dBm with antennas of 17 and 21 dBi:

1. `selection` finds which case of the rule binds which subject, and asks the kind for the facts: 37 and 41 dBm.
2. `judge` compares each with the limit and weighs its doubts: a pass by 3 dB, and a fail by 1 dB.
3. `second_readings` judges again as the input may have been meant, and warns where a pass would be lost.
4. `results` words the verdicts that the report will print.

`checker` takes a file through validation and these steps.
"""
