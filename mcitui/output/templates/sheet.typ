// A worksheet: its title on every page, then its blocks in turn.

#import "style.typ": *
#import "chart.typ": chart
#import "table.typ": ruled-table

#let header(title, width) = {
  let side = if data.drill { (width - 80pt) / 2 } else { width / 2 - 8pt }
  let long = data.incident.len() > 200
  let incident(room) = text(size: if long { 6.5pt } else { 10pt }, fit(data.incident, room))
  block(width: 100%, stroke: (bottom: 1.2pt), inset: (bottom: 5pt), {
    grid(
      columns: (side, 1fr, side),
      align: (left + bottom, center + bottom, right + bottom),
      bold(size: 14pt, fit(title, side)), drill-mark, if not long { incident(side) },
    )
    if long { incident(width) }
  })
}

// Short fields stand two to a line. A long value takes the line. A question has its answer below.
#let fields(part, width) = {
  let gap = 8pt
  let label-width(field) = width-of(field.label) + 1pt
  let short = part.fields.map(label-width).filter(each => each <= width / 4)
  let label-room = calc.max(50pt, ..short)
  let value-room = (width - 3 * gap) / 2 - label-room
  let label(field, room) = text(fill: faint, fit(field.label, room))
  let value(field, room) = if field.value == "" {
    box(width: 100%, height: 15pt, stroke: (bottom: 0.5pt))
  } else {
    toned(field.tone, fit(field.value, room))
  }
  let line(fields, columns, ..cells) = block(spacing: 0pt, width: 100%, grid(
    columns: columns,
    column-gutter: gap,
    inset: (y: 3pt),
    align: if fields.any(field => field.value == "") { bottom } else { top },
    ..cells,
  ))
  let pair(field, label-room, value-room) = (label(field, label-room), value(field, value-room))
  let flush(halves) = for two in halves.chunks(2) {
    line(two, (label-room, value-room) * 2, ..two.map(f => pair(f, label-room, value-room)).join())
  }

  let halves = ()
  for field in part.fields {
    let brief = width-of(toned(field.tone, field.value)) <= value-room
    let asks = "?" in field.label
    if brief and not asks and label-width(field) <= label-room {
      halves.push(field)
      continue
    }
    flush(halves)
    halves = ()
    if asks {
      block(sticky: true, above: 7pt, below: 0pt, label(field, width))
      line((field,), width, pad(left: 12pt, value(field, width - 12pt)))
    } else if label-width(field) <= label-room {
      let rest = width - gap - label-room
      line((field,), (label-room, rest), ..pair(field, label-room, rest))
    } else if brief {
      let rest = width - gap - value-room
      line((field,), (rest, value-room), ..pair(field, rest, value-room))
    } else {
      line((field,), width, label(field, width), pad(left: 12pt, value(field, width - 12pt)))
    }
  }
  flush(halves)
}

#let prose(part, width) = for paragraph in part.paragraphs {
  if paragraph == "" { block(width: 100%, height: 18pt, spacing: 0pt, stroke: (bottom: hairline)) }
  else { block(fit(paragraph, width)) }
}

#let sheet(form) = pages(landscape: form.landscape, header.with(form.title), (width, height) => {
  place(hide(heading(form.title)))
  for (index, part) in form.blocks.enumerate() {
    if part.title == form.title { part.title = "" }
    if part.type == "Table" {
      if part.new_page and index > 0 { pagebreak(weak: true) }
      ruled-table(part, width)
    } else {
      let body = {
        caption(part.title, width)
        (Fields: fields, Prose: prose, Chart: chart).at(part.type)(part, width)
      }
      let small = measure(body, width: width).height < height / 3
      let above = if part.title == "" { 10pt } else { 14pt }
      block(above: above, width: 100%, breakable: not small, body)
    }
  }
})
