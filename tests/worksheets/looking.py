"""Reads a sheet as a user would: by a table's title, a row's key and a column's heading."""

from mcitui.worksheets.sheet import Fields, Table, text_of


def tables(sheet):
    return [block for block in sheet.blocks if isinstance(block, Table)]


def fields(sheet):
    blocks = (block for block in sheet.blocks if isinstance(block, Fields))
    return {field.label: field for block in blocks for field in block.fields}


def titles(sheet):
    return [block.title for block in sheet.blocks]


def table(sheet, title):
    return next(found for found in tables(sheet) if found.title.startswith(title))


def row(sheet, key):
    return next(row for each in tables(sheet) for row in each.rows if row.key == key)


def on_screen(table):
    """Each row's text by heading, under the row's key."""
    return {
        row.key: {
            column.heading: text_of(cell)
            for column, cell in zip(table.columns, row.cells, strict=True)
            if column.only in (None, "screen")
        }
        for row in table.rows
    }


def read(sheet, key, *headings):
    shown = next(rows[key] for rows in map(on_screen, tables(sheet)) if key in rows)
    return [shown[heading] for heading in headings]


def columns(table, *headings):
    return [[shown[heading] for heading in headings] for shown in on_screen(table).values()]


def width(table):
    """Of the columns that a narrow screen can neither wrap nor drop, with their gaps."""
    rows = on_screen(table).values()
    fixed = [
        max([len(column.heading), *(len(shown[column.heading]) for shown in rows)])
        for column in table.columns
        if column.only in (None, "screen") and not (column.wraps or column.optional)
    ]
    return sum(fixed) + 2 * (len(fixed) - 1)
