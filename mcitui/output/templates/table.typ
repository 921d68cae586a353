// A ruled table as wide as the page, whose title and headings repeat.

#import "style.typ": *

#let inset = 3.5pt
#let bar-width = 44pt
#let smallest = 7pt

// Shares the room that is left equally among the columns that are narrower than they want.
#let grow(widths, wanted, room) = {
  let lacks = widths.zip(wanted).map(((has, wants)) => wants - has)
  let short = range(widths.len()).filter(i => lacks.at(i) > 0pt).sorted(key: i => lacks.at(i))
  let spare = room - widths.sum()
  for (done, i) in short.enumerate() {
    let share = calc.min(lacks.at(i), spare / (short.len() - done))
    widths.at(i) += share
    spare -= share
  }
  widths
}

// A column's widest word and widest cell, at the body size.
#let measured(column) = {
  let widest((regular, heavy)) = 0.5pt + calc.max(
    width-of(regular.join("\n")),
    width-of(bold(heavy.join("\n"))),
  )
  let word = widest(column.words)
  column + (word: word, line: calc.max(word, widest(column.lines)))
}

// The type size and the columns' text widths. Whole words come first, then whole cells in the
// columns that are not free text. A crowded table is set smaller before anything is broken.
#let arrange(columns, room, to-write-in) = {
  let words = columns.map(c => calc.min(c.word, if c.wraps { 70pt } else { 240pt }))
  let legible = columns.map(c => if c.wraps { calc.min(c.line, 80pt) } else { 0pt })
  let cells = columns.map(c => calc.min(c.line, if c.wraps { 80pt } else { 160pt }))
  let needed = words.zip(cells).map(pair => calc.max(..pair)).sum()
  let size = calc.max(smallest, body-size * calc.min(1, room / needed))
  let scale = size / body-size
  let roomy = columns.map(c => if c.wraps { 110pt } else { 48pt })
  let headings = columns.map(c => calc.min(width-of(bold(c.heading)) + 0.5pt, 120pt))

  let widths = columns.map(_ => 0pt)
  let wishes = (words, legible, cells, if to-write-in { roomy } else { cells })
  for wanted in (..wishes, columns.map(c => c.line), headings) {
    widths = grow(widths, wanted.map(each => each * scale), room)
  }
  widths = grow(widths, widths.map(each => each + 10pt), room)
  // What is still left goes to free text, or failing that to any text.
  for takes-spare in (c => c.wraps, c => not c.number, _ => true) {
    widths = grow(widths, columns.map(c => if takes-spare(c) { room } else { 0pt }), room)
  }
  (size, widths)
}

// Solid when the load is over what it should be.
#let bar(load) = box(width: bar-width - 4pt, height: 0.75em, stroke: 0.5pt, align(left, rect(
  width: calc.clamp(load, 0, 1) * 100%,
  height: 100%,
  stroke: none,
  fill: if load > 1 { black } else { luma(150) },
)))

#let ruled-table(part, width) = if part.columns != () {
  let columns = part.columns.map(measured)
  let extras = columns.map(c => 2 * inset + if c.bars { bar-width } else { 0pt })
  let (size, widths) = arrange(columns, width - extras.sum(), part.blank_rows > 0)
  let tight = columns.zip(widths).map(((c, has)) => c.line * (size / body-size) > has + 0.25pt)
  let words(string, i) = if tight.at(i) and string != "" { fit(string, widths.at(i)) } else { string }
  // A row stays on one page, unless it is long enough that it might not fit on any.
  let long = widths.map(has => 15 * has / size)

  let strings-of(cells) = cells.map(cell => if type(cell) == str { cell } else { cell.text })
  // So does a small table, if no row of it takes more than a few lines.
  let brief(cells) = strings-of(cells).zip(long).all(((string, most)) => {
    4 * string.len() <= most and "\n" not in string
  })

  let row(cells, tone) = {
    let strings = strings-of(cells)
    let style = (:)
    if strings.zip(long).any(((string, most)) => string.len() > most or "\n" in string) {
      style.breakable = true
    }
    if tone == "total" { style += (fill: luma(244), stroke: (top: 0.9pt + black)) }
    cells.enumerate().map(((i, cell)) => {
      let body = toned(tone, words(strings.at(i), i))
      if type(cell) == str { return if style == (:) { body } else { table.cell(..style, body) } }
      if cell.bold { body = bold(body) }
      if cell.bar != none {
        body = grid(columns: (bar-width, 1fr), align: (left + horizon, auto), bar(cell.bar), body)
      }
      let fill = if cell.text != "" { tint(cell.category) }
      table.cell(..style, ..if fill != none { (fill: fill) }, body)
    })
  }
  let across = table.cell.with(colspan: columns.len(), align: left)
  let title = across(stroke: none, inset: (x: 0pt, bottom: 5pt, top: 0pt), {
    bold(size: 10.5pt, fit(part.title, width))
  })
  let headings = columns.enumerate().map(((i, column)) => table.cell(
    fill: if tint(column.category) == none { shade } else { tint(column.category) },
    stroke: (y: 0.9pt + black),
    align: bottom + if column.number { right } else { left },
    bold(words(column.heading, i)),
  ))

  set text(size: size)
  set table.cell(breakable: false)
  let small = part.rows.len() + part.blank_rows <= 8 and part.rows.all(each => brief(each.cells))
  block(above: 14pt, below: 10pt, breakable: not small, table(
    columns: widths.zip(extras).map(array.sum),
    align: columns.map(c => if c.number { right } else { left }),
    inset: (x: inset, y: 3pt),
    stroke: hairline,
    table.header(..if part.title != "" { (title,) }, ..headings),
    ..part.rows.map(each => row(each.cells, each.tone)).flatten(),
    ..(v(15pt),) * columns.len() * part.blank_rows,
    ..if part.rows == () and part.blank_rows == 0 { (across(text(fill: faint)[None recorded.]),) },
  ))
}
