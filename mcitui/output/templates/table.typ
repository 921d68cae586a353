// A table as wide as the page, whose title and headings repeat. table_layout.py has measured it,
// so text is only placed, which costs far less than a cell for each value.

#import "style.typ": *

#let top-padding = 2.8pt

#let to-circle(choices, chosen) = for choice in choices {
  box(width: 3em, height: 1.35em, radius: 1em, stroke: if choice == chosen { 1pt }, {
    align(center + horizon, if choice == chosen { bold(choice) } else { choice })
  })
}

#let row(part, y, edges, width) = {
  let height = part.height * 1pt
  let filled(left, right, fill) = place(dx: left, dy: y, {
    rect(width: right - left, height: height, fill: fill, stroke: none)
  })
  if "shaded" in part { filled(0pt, width, shade) }
  for (left, right, category) in part.at("tints", default: ()) {
    filled(left * 1pt, right * 1pt, tint(category))
  }
  for edge in if "spans" in part { part.spans } else { edges } {
    place(dx: edge * 1pt, dy: y, line(angle: 90deg, length: height, stroke: hairline))
  }
  placed(part.lines, y + top-padding, 1.2em)
  for (left, choices, chosen) in part.at("choices", default: ()) {
    place(dx: left * 1pt, dy: y + 1.4pt, to-circle(choices, chosen))
  }
}

// Rows that stay on one page. Headings and totals have a heavy line above and below.
#let band(rows, edges, width) = {
  let (y, light) = (0pt, ())
  for part in rows {
    row(part, y, edges, width)
    y += part.height * 1pt
    if "continues" not in part and "spans" not in part { light.push(y) }
  }
  if "shaded" in rows.first() { place(ruling((0pt, y), width, rule)) }
  else if light != () { place(ruling(light, width, hairline)) }
}

#let ruled-table(part, width) = {
  let title = if part.title != "" { (pad(bottom: 4pt, subtitle(part.title, width)),) } else { () }
  let none-recorded = if part.bands == () { (pad(4pt, text(fill: faint)[None recorded.]),) } else { () }
  let heights = (part.head, ..part.bands).map(rows => rows.map(row => row.height * 1pt).sum())
  let drawn(rows) = band(rows, part.edges, width)

  set text(size: part.size * 1pt)
  block(above: gap, below: 8pt, breakable: heights.sum() > 230pt, grid(
    columns: width,
    rows: title.map(_ => auto) + heights + none-recorded.map(_ => auto),
    grid.header(..title, drawn(part.head)),
    ..part.bands.map(drawn),
    ..none-recorded,
  ))
}
