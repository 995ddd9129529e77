"""One antenna model for stations and Local 5G.

An antenna is declared by a gain alone, a reference model or pattern files (`keys`). `antenna_of` turns each of them
into a peak gain and beams, so the calculations need not know which it was. A 17 dBi sector that is 65° wide, for
example, gives 17 dBi on its axis and 14 dBi at 32.5° aside. A pattern file that looks wrong (`plausibility`) gets no
credit: the peak gain then counts in every direction. `second_readings` holds the slips that both kinds suspect.
"""
