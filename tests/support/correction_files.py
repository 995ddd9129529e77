"""Correction files, as text."""


def s2p(options="# GHz S DB R 50", s21="-20 45", at=(50, 70)):
    return f"! path\n{options}\n" + "".join(f"{f} 0.5 0 {s21} 0.9 0 0.5 0 ! a remark\n" for f in at)


def flat_table(name, value=20):
    return f"Frequency (GHz),{name}\n50,{value}\n70,{value}\n"


BARE = "50,20\n70,20\n"


def pna(names, values):
    rows = f"50000000000,{values}\n70000000000,{values}"
    return f"!CSV A.01.01\n!Keysight Technologies,N5227B,0,A.1\n\nBEGIN CH1_DATA\nFreq(Hz),{names}\n{rows}\nEND\n\n"


def fieldfox(names, values):
    rows = f"50000000000,{values}\n70000000000,{values}"
    return f"! FILETYPE CSV\n! DATA Freq,{names}\n! FREQ UNIT Hz\n! DATA UNIT dB\nBEGIN\n{rows}\nEND\n"


def znb(names, values):
    return f"# Version 1.00\n#\nfreq[Hz];{names};\n5E+010;{values};\n7E+010;{values};\n"


def ena(values):
    head = '"# Channel 1"\n"# Trace 1"\nFrequency, Formatted Data, Formatted Data'
    return f"{head}\n+5.0E+010, {values}\n+7.0E+010, {values}\n"
