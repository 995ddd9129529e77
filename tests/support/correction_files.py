"""Correction files, as text."""


def s2p(options="# GHz S DB R 50", s21="-20 45", at=(50, 70)):
    return f"! path\n{options}\n" + "".join(f"{f} 0.5 0 {s21} 0.9 0 0.5 0 ! a remark\n" for f in at)


def flat_table(name, value=20):
    return f"Frequency (GHz),{name}\n50,{value}\n70,{value}\n"


BARE = "50,20\n70,20\n"
