// The ICS 214, block for block as FEMA lays it out. Text is broken into lines here and dealt
// onto ruled rows, so that every page is a whole form however long an activity is.

#import "style.typ": *

#let heavy = 1.5pt + black
#let light = 0.5pt + black
#let inset = 5pt
#let band = 16pt // a block's title, or its column headings

#let resource-shares = (1 / 3,) * 3
#let activity-shares = (0.177, 0.823)

#let lines-of(string, width) = {
  if width-of(string) <= width { return (string,) }
  let (lines, used) = (("",), 0pt)
  let space = width-of("n n") - width-of("nn")
  for word in string.split(" ") {
    let pieces = if width-of(word) <= width { (word,) } else { word.clusters() }
    for piece in pieces {
      let needs = width-of(piece)
      if used + needs > width {
        lines.push("")
        used = 0pt
      }
      lines.last() += piece
      used += needs
    }
    lines.last() += " "
    used += space
  }
  lines.map(str.trim)
}

// Records as ruled rows. `first` marks the row on which a record starts.
#let rows-of(records, shares, width) = records.map(record => {
  let columns = record.zip(shares).map(((string, share)) => {
    lines-of(string, share * width - 2 * inset - 1pt)
  })
  range(calc.max(..columns.map(array.len))).map(line => (
    first: line == 0,
    cells: columns.map(lines => lines.at(line, default: "")),
  ))
}).flatten()

#let ruled(title, headings, shares, rows, count, pitch) = {
  let blank = (first: true, cells: shares.map(_ => ""))
  let filled = rows + (blank,) * (count - rows.len())
  block(stroke: heavy, grid(
    columns: shares.map(share => share * 100%),
    rows: (band, band, pitch),
    inset: (x: inset),
    align: horizon + left,
    stroke: (x, y) => (
      left: if x > 0 { light },
      top: if y in (1, 2) or (y > 2 and filled.at(y - 2).first) { light },
    ),
    grid.cell(colspan: shares.len(), bold(title)),
    ..headings,
    ..filled.map(row => row.cells).flatten(),
  ))
}

#let entry(string, width) = text(size: if string.len() > 60 { 7.5pt } else { 1em }, {
  fit(string, width)
})

#let boxed(label, string, width) = {
  block(below: 4pt, label)
  block(if string == "" { v(1em) } else { entry(string, width - 2 * inset) })
}

#let boxes(columns, ..cells) = {
  grid(columns: columns, stroke: heavy, inset: (x: inset, y: 4pt), ..cells)
}

#let blocks-1-and-2(form, width) = boxes(
  (0.375 * width, 1fr),
  boxed(bold[1\. Incident Name:], form.incident, 0.375 * width),
  grid(
    columns: (auto, 1.1fr, 1fr),
    column-gutter: 6pt,
    row-gutter: 6pt,
    bold[2\. Operational Period:], [Date From: #form.start.day], [Date To: #form.end.day],
    [], [Time From: #form.start.time], [Time To: #form.end.time],
  ),
)

#let blocks-3-to-5(form, width) = boxes(
  (1fr,) * 3,
  boxed(bold[3\. Name:], form.unit, width / 3),
  boxed(bold[4\. ICS Position:], form.leader, width / 3),
  boxed([#bold[5\. Home Agency] (and Unit)#bold[:]], form.agency, width / 3),
)

#let block-8(form, number, width) = {
  let on-line(string, room) = block(width: room, stroke: (bottom: light), inset: (bottom: 1.5pt), {
    if string == "" { v(1em) } else { entry(string, room) }
  })
  let line(..cells) = grid(
    columns: cells.pos().len(),
    column-gutter: 4pt,
    align: bottom,
    inset: (y: 4pt),
    ..cells,
  )
  let labels = ([#bold[8\. Prepared by:] Name:], [Position/Title:], [Signature:])
  let room = (width - 2 * inset - 22pt - labels.map(width-of).sum()) / 3
  let lines = (form.preparer, form.title, "").map(string => on-line(string, room))
  let date-room = 0.6 * width - 2 * inset - 5pt - width-of[Date/Time:]
  block(stroke: heavy, grid(
    columns: (40%, 60%),
    inset: (x: inset),
    align: horizon,
    grid.cell(colspan: 2, pad(top: 3pt, line(..labels.zip(lines).flatten()))),
    grid.cell(stroke: heavy, bold[ICS 214, Page #number]),
    line([Date/Time:], on-line(form.prepared, date-room)),
  ))
}

#let header(_) = grid(
  columns: (1fr, auto, 1fr),
  align: horizon + right,
  [], bold(size: 14pt)[ACTIVITY LOG (ICS 214)], drill-mark,
)

// The rows for each page. Resources past the first eight take rows from the pages that follow.
#let deal(resources, activities) = {
  let (sheets, r, a) = ((), 0, 0)
  let take(rows, from, count) = rows.slice(from, calc.min(from + count, rows.len()))
  while sheets == () or r < resources.len() or a < activities.len() {
    let carried = calc.min(resources.len() - r, 22)
    let counts = if sheets == () { (8, 24) } else if carried > 0 { (carried, 34 - carried) } else {
      (0, 36)
    }
    let sheet = (resources: take(resources, r, counts.first()), counts: counts)
    sheet.activities = take(activities, a, counts.last())
    r += sheet.resources.len()
    a += sheet.activities.len()
    if sheet.activities != () and not sheet.activities.first().first {
      sheet.activities.at(0).cells.at(0) = text(fill: faint)[(continued)]
    }
    sheets.push(sheet)
  }
  sheets
}

#let activity-log(form) = pages(header, (width, height) => {
  set block(spacing: 0pt)
  place(hide(heading(form.bookmark)))
  let sheets = deal(
    rows-of(form.resources, resource-shares, width),
    rows-of(form.activities, activity-shares, width),
  )
  for (index, sheet) in sheets.enumerate() {
    let more = if index > 0 { " (continuation)" }
    let head = blocks-1-and-2(form, width) + if index == 0 { blocks-3-to-5(form, width) }
    let foot = block-8(form, index + 1, width)
    let (resource-rows, activity-rows) = sheet.counts
    let bands = if resource-rows > 0 { 4 * band } else { 2 * band }
    let room = height - 1pt - bands - measure(head + foot, width: width).height
    let pitch = room / sheet.counts.sum()

    if index > 0 { pagebreak() }
    head
    if resource-rows > 0 {
      let headings = ([Name], [ICS Position], [Home Agency (and Unit)]).map(align.with(center))
      let title = "6. Resources Assigned" + more + ":"
      ruled(title, headings, resource-shares, sheet.resources, resource-rows, pitch)
    }
    let headings = (align(center)[Date/Time], [Notable Activities])
    let title = "7. Activity Log" + more + ":"
    ruled(title, headings, activity-shares, sheet.activities, activity-rows, pitch)
    foot
  }
})
