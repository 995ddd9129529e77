"""`python -m tests.manual.workbook` makes fixtures/workbook/results.xlsx: a product's plan, with made-up values."""

from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from tests.bench.workbook import fill_in
from tests.support import FIXTURES, cli

_OF_A_MODE = {"60 GHz": (91, 1880), "LE": (2.3, 1.05)}  # mW, and MHz of bandwidth


def made_up(row, random):
    power, width = _OF_A_MODE[row["Mode"]]
    if "Start" in row:
        frequency = round(random.uniform(row["Start"], row["Stop"]), 1)
        return {"Frequency": frequency, "Level": round(row["Limit"] - random.uniform(6, 18), 1)}
    return {
        "Measured frequency": round(row["Channel"] * (1 + random.uniform(-8e-6, 8e-6)), 4),
        "Power": round(power * random.uniform(0.96, 1.04), 2),
        "Occupied bandwidth": round(width * random.uniform(0.98, 1.02), 2),
    }


def main():
    path, random = FIXTURES / "workbook" / "results.xlsx", Random(0)
    path.parent.mkdir(exist_ok=True)
    path.unlink(missing_ok=True)
    with TemporaryDirectory() as folder:
        design = Path(folder, "design.json")
        design.write_text(cli("init", "product", "--design").stdout, "utf-8")
        assert cli("plan", str(design), "--format", "xlsx", "--output", str(path)).returncode == 0
    fill_in(path, lambda row: [made_up(row, random)])


if __name__ == "__main__":
    main()
