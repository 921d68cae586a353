// A table as wide as the page, whose title and headings repeat. table_layout.py has measured it,
// so each row is one cell with its text placed in it, which costs far less than a cell per value.

#import "style.typ": *

#let top-padding = 2.8pt

#let to-circle(choices, chosen) = for choice in choices {
  box(width: 3em, height: 1.35em, radius: 1em, stroke: if choice == chosen { 1pt }, {
    align(center + horizon, if choice == chosen { bold(choice) } else { choice })
  })
}

#let row(part, edges) = {
  let height = part.height * 1pt
  for (left, right, category) in part.at("tints", default: ()) {
    place(dx: left * 1pt, rect(width: (right - left) * 1pt, height: height, fill: tint(category)))
  }
  for edge in edges {
    place(dx: edge * 1pt, line(angle: 90deg, length: height, stroke: hairline))
  }
  for (left, string, is-bold) in part.texts {
    place(dx: left * 1pt, dy: top-padding, if is-bold { bold(string) } else { string })
  }
  for (left, choices, chosen) in part.at("choices", default: ()) {
    place(dx: left * 1pt, dy: 1.4pt, to-circle(choices, chosen))
  }
}

#let ruled-table(part, width) = {
  let title = if part.title != "" { (pad(bottom: 4pt, subtitle(part.title, width)),) } else { () }
  let first-row = title.len() + part.head.len()
  let is-marked(y, mark) = y >= first-row and mark in part.rows.at(y - first-row, default: (:))
  let none-recorded = if part.rows == () { (pad(4pt, text(fill: faint)[None recorded.]),) } else { () }
  let heights(parts) = parts.map(part => part.height * 1pt)

  set text(size: part.size * 1pt)
  set rect(stroke: none)
  let small = heights(part.rows).sum(default: 0pt) < 130pt
  block(above: gap, below: 8pt, breakable: not small, grid(
    columns: width,
    rows: title.map(_ => auto) + heights(part.head + part.rows) + none-recorded.map(_ => auto),
    fill: (_, y) => if y in range(title.len(), first-row) or is-marked(y, "total") { shade },
    stroke: (_, y) => if y >= title.len() {
      let heavy = y in (title.len(), first-row) or is-marked(y, "total")
      let last-part = y >= first-row and not is-marked(y + 1, "continued")
      (:
        ..if heavy { (top: rule) },
        ..if last-part and not is-marked(y + 1, "total") { (bottom: hairline) },
        ..if part.edges != () { (x: hairline) },
      )
    },
    grid.header(..title, ..part.head.map(head => row(head, if "spans" in head { () } else { part.edges }))),
    ..part.rows.map(body => row(body, part.edges)),
    ..none-recorded,
  ))
}
