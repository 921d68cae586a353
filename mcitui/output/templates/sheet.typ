// Worksheets: the incident on every page, then each sheet's title and its blocks in turn.

#import "style.typ": *
#import "chart.typ": chart
#import "table.typ": ruled-table

#let top-of-body = 80pt // a title above this is the first thing on its page

// A page that opens in the middle of a sheet names that sheet.
#let continued = context {
  let is-above(title) = {
    let at = title.location().position()
    at.page < here().page() or (at.page == here().page() and at.y < top-of-body)
  }
  let title = query(heading).filter(is-above).at(-1, default: none)
  if title != none and title.location().page() < here().page() {
    text(fill: faint)[#title.body, continued]
  }
}

#let header(width) = {
  let side = if data.drill { (width - 80pt) / 2 } else { width / 2 - 8pt }
  let long = data.incident.len() > 200
  let incident(room) = bold(size: if long { 6.5pt } else { 10pt }, fit(data.incident, room))
  grid(
    columns: (side, 1fr, side),
    align: (left + horizon, center + horizon, right + horizon),
    if not long { incident(side) },
    drill-mark,
    box(width: side, height: 1em, place(right, continued)),
  )
  if long { incident(width) }
}

#let boxes-to-check(field) = {
  set par(leading: 0.4em)
  set text(size: 8pt)
  let marked(choice) = box(width: 7pt, height: 7pt, stroke: 0.5pt, baseline: 0.5pt, {
    if choice == field.value { place(center + horizon, bold(size: 7.5pt, "X")) }
  })
  field.choices.map(choice => box[#marked(choice)#h(2.5pt)#choice]).join(h(4pt) + " ")
}

// Short fields stand two or three to a line.
// A long value takes the line. A question has its answer below.
#let fields(part, width) = {
  let gutter = 8pt
  let label-width(field) = width-of(field.label) + 1pt
  let short = part.fields.map(label-width).filter(room => room <= width / 4)
  let label-room = calc.max(50pt, ..short)
  let across = if part.fields.len() >= 20 and label-room < 90pt { 3 } else { 2 }
  let value-room = (width + gutter) / across - 2 * gutter - label-room
  let label(field, room) = text(fill: faint, fit(field.label, room))
  let value(field, room) = if field.choices.len() > 0 {
    boxes-to-check(field)
  } else if field.value == "" {
    box(width: 100%, height: 12pt, stroke: (bottom: 0.5pt))
  } else {
    toned(field.tone, fit(field.value, room))
  }
  let line(fields, columns, ..cells) = block(spacing: 0pt, width: 100%, grid(
    columns: columns,
    column-gutter: gutter,
    inset: (y: if across == 3 { 1.4pt } else { 1.9pt }),
    align: if fields.any(field => field.value == "" and field.choices == ()) { bottom } else { top },
    ..cells,
  ))
  let pair(field, label-room, value-room) = (label(field, label-room), value(field, value-room))
  let flush(shorts) = for some in shorts.chunks(across) {
    // A blank that has the line to itself takes all of it.
    let is-alone = some.len() == 1 and some.first().value == ""
    let room = if is-alone { width - gutter - label-room } else { value-room }
    let cells = some.map(field => pair(field, label-room, room)).join()
    line(some, (label-room, room) * some.len(), ..cells)
  }

  let shorts = ()
  for field in part.fields {
    let shown = if field.choices == () { toned(field.tone, field.value) } else {
      boxes-to-check(field)
    }
    let brief = width-of(shown) <= value-room * (across - 1)
    let asks = "?" in field.label
    if brief and not asks and label-width(field) <= label-room {
      shorts.push(field)
      continue
    }
    flush(shorts)
    shorts = ()
    if asks {
      block(sticky: true, above: 7pt, below: 0pt, label(field, width))
      line((field,), width, pad(left: 12pt, value(field, width - 12pt)))
    } else if label-width(field) <= label-room {
      let rest = width - gutter - label-room
      line((field,), (label-room, rest), ..pair(field, label-room, rest))
    } else if brief {
      let rest = width - gutter - value-room
      line((field,), (rest, value-room), ..pair(field, rest, value-room))
    } else {
      line((field,), width, label(field, width), pad(left: 12pt, value(field, width - 12pt)))
    }
  }
  flush(shorts)
}

#let prose(part, width) = for paragraph in part.paragraphs {
  if paragraph == "" { block(width: 100%, height: 18pt, spacing: 0pt, stroke: (bottom: hairline)) }
  else { block(fit(paragraph, width)) }
}

// A few large figures side by side.
#let tiles(part, width) = grid(
  columns: (1fr,) * part.tiles.len(),
  column-gutter: 6pt,
  ..part.tiles.map(((label, figure, category)) => block(
    width: 100%,
    inset: (y: 7pt),
    radius: 2pt,
    fill: tint(category),
    stroke: if category == none { rule } else { hairline },
    align(center, stack(spacing: 3pt, bold(size: 22pt, figure), bold(size: 8.5pt, label))),
  )),
)

#let sheet(form, width, height) = {
  block(sticky: true, above: 20pt, below: 7pt, width: 100%, stroke: (bottom: 1.4pt), {
    place(hide(heading(form.title)))
    pad(bottom: 4pt, bold(size: 14pt, fit(form.title, width)))
  })
  for (index, part) in form.blocks.enumerate() {
    if part.title == form.title { part.title = "" }
    if part.type == "Table" {
      if part.new_page and index > 0 { pagebreak(weak: true) }
      ruled-table(part, width)
    } else {
      let draw = (Fields: fields, Prose: prose, Chart: chart, Tiles: tiles).at(part.type)
      let body = caption(part.title, width) + draw(part, width)
      let small = measure(body, width: width).height < height / 3
      // Fields that head a sheet stay with what follows them.
      let sticky = index == 0 and small and form.blocks.len() > 1
      let above = if part.title == "" { 7pt } else { gap }
      block(above: above, width: 100%, breakable: not small, sticky: sticky, body)
    }
  }
}

#let shrunk(body, width, height) = {
  let whole = block(width: width, body)
  let factor = (height - 1pt) / measure(whole).height
  if factor >= 1 or factor < 0.7 { body } else {
    align(center, scale(factor * 100%, reflow: true, align(left, block(height: height / factor - 1pt, whole))))
  }
}

#let sheets(run) = pages(landscape: run.first().landscape, header, (width, height) => {
  for form in run {
    let body = sheet(form, width, height)
    if form.one_page { shrunk(body, width, height) } else { body }
  }
})
