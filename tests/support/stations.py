"""Exposure worked out by hand, and the patterns and profiles that a station names."""

import math


def db(ratio):
    return 10 * math.log10(ratio)


# Stations: 電波法施行規則 別表第二号の三の三 and 平成29年総務省告示第309号, with f in MHz.

HEIGHTS = [step / 10 for step in range(1, 21)]


def guideline(f):
    """E, H, S and the spatial maximum of S."""
    if f <= 0.1 or f > 300_000:
        return None
    if f <= 30:
        return 275 if f <= 3 else 824 / f, 2.18 / f, None, None
    if f <= 300:
        return 27.5, 0.0728, 0.2, None
    if f <= 1500:
        return 1.585 * math.sqrt(f), math.sqrt(f) / 237.8, f / 1500, 4 if f <= 1000 else 2
    return 61.4, 0.163, 1, 2


def by_hand(f, watts, drop, k, edition, fewest=20):
    """The margin straight above or below an isotropic antenna, `drop` m above the floor."""
    densities = [watts * k / (40 * math.pi * (drop - height) ** 2) for height in HEIGHTS]
    ratios = []
    if row := guideline(f):
        e, h, s, maximum = row
        mean = max(sum(densities[:count]) / count for count in range(fewest, 21))
        ratios += [
            mean / s if s else max(mean * 3770 / e**2, mean / 37.7 / h**2),
            max(densities) / (maximum or math.inf),
        ]
    if edition == "ordinance" and 0.01 < f <= 10:
        ratios.append(max(densities) * 3770 / 83**2)
    return -db(max(ratios)) if ratios else None


def pattern(horizontal, vertical, gain="GAIN 0 dBi"):
    cuts = (("HORIZONTAL", horizontal), ("VERTICAL", vertical))
    return f"NAME test\n{gain}\n" + "".join(
        f"{name} 360\n" + "".join(f"{a} {cut(a)}\n" for a in range(360)) for name, cut in cuts
    )


def profile(level, frequency="3500 MHz", at=(0, 0), heights=HEIGHTS):
    samples = [{"height": f"{height} m", "level": level(height) if callable(level) else level} for height in heights]
    return {"at": [f"{p} m" for p in at], "frequency": frequency, "samples": samples}
