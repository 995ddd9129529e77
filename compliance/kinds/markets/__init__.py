"""A 60 GHz transmitter beside other regions' limits. It is a screening, and gives no verdict.

A maker who has declared a product for Japan wants to know early where else it may be sold. `equipment` takes the band,
power and gains from the declaration, `regions` reads the limits, and `screening` sets them side by side. 20 dBm into
17 dBi, under an EIRP limit of 40 dBm, gives a row with a margin of 3 dB. A row without a figure says what is missing.
"""
