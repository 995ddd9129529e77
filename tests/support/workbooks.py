"""Finding the cells of a plan's workbook that a laboratory fills in."""

YELLOW = "00FFF2A8"
JAPANESE = {"モード": "Mode", "チャネル": "Channel", "許容値": "Limit", "測定周波数": "Measured frequency"}
JAPANESE |= {"空中線電力": "Power", "レベル": "Level"}


def blanks(book):
    """Each yellow cell, with its heading and its row."""
    for sheet in book:
        headings, *rows = [row for row in sheet.iter_rows() if any(cell.value for cell in row[1:])] or [[]]
        names = [JAPANESE.get(name := cell.value.split(" (")[0], name) for cell in headings]
        for cells in rows:
            row = dict(zip(names, (cell.value for cell in cells), strict=True))
            pairs = zip(names, cells, strict=True)
            yield from ((cell, name, row) for name, cell in pairs if cell.fill.fgColor.rgb == YELLOW)
