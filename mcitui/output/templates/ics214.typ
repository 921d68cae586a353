// The ICS 214, block for block as FEMA lays it out. Lines of text from pdf.py are dealt
// onto ruled rows, so that every page is a whole form however long an activity is.

#import "style.typ": *

#let heavy = 1.5pt + black
#let light = 0.5pt + black
#let inset = 5pt
#let band = 16pt // a block's title, or its column headings

#let ruled(title, headings, shares, rows, count, pitch, width, continues: false) = {
  let lefts = range(shares.len()).map(i => shares.slice(0, i).sum(default: 0) * width)
  let across(y) = place(dy: y, line(length: width, stroke: light))
  block(stroke: heavy, width: width, height: 2 * band + count * pitch, {
    place(dx: inset, dy: 4pt, bold(title))
    across(band)
    for (left, share, heading) in lefts.zip(shares, headings) {
      place(dx: left, dy: band + 4pt, box(width: share * width, inset: (x: inset), heading))
      if left > 0pt {
        place(dx: left, dy: band, line(angle: 90deg, length: band + count * pitch, stroke: light))
      }
    }
    let top(index) = 2 * band + index * pitch
    let rules = range(count).filter(i => i == 0 or i >= rows.len() or rows.at(i).first())
    place(ruling(rules.map(top), width, light))
    let first-line = top(0) + (pitch - body-size) / 2 + 0.5pt
    if continues and rows != () and not rows.first().first() {
      place(dx: inset, dy: first-line, text(fill: faint)[(continued)])
    }
    placed(rows.map(array.last), first-line, pitch)
  })
}

#let entry(string, width) = text(size: if string.len() > 60 { 7.5pt } else { 1em }, {
  let is-plain = string.split(" ").all(word => width-of(word) < width)
  if is-plain { string } else { fit(string, width) }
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

#let block-8(form, width) = {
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
    grid.cell(stroke: heavy, []),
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
    sheets.push(sheet)
  }
  sheets
}

#let activity-log(form) = pages(header, (width, height) => {
  set block(spacing: 0pt)
  place(hide(heading(form.bookmark)))
  let sheets = deal(form.resources.rows, form.activities.rows)
  // Laid out once: every page has the same blocks 1, 2 and 8, but for its number.
  let (top, foot) = (blocks-1-and-2(form, width), block-8(form, width))
  for (index, sheet) in sheets.enumerate() {
    let more = if index > 0 { " (continuation)" }
    let head = top + if index == 0 { blocks-3-to-5(form, width) }
    let (resource-rows, activity-rows) = sheet.counts
    let bands = if resource-rows > 0 { 4 * band } else { 2 * band }
    let room = height - 1pt - bands - measure(head + foot, width: width).height
    let pitch = room / sheet.counts.sum()

    if index > 0 { pagebreak() }
    head
    if resource-rows > 0 {
      let headings = ([Name], [ICS Position], [Home Agency (and Unit)]).map(align.with(center))
      let title = "6. Resources Assigned" + more + ":"
      ruled(title, headings, form.resources.shares, sheet.resources, resource-rows, pitch, width)
    }
    let headings = (align(center)[Date/Time], [Notable Activities])
    let title = "7. Activity Log" + more + ":"
    ruled(title, headings, form.activities.shares, sheet.activities, activity-rows, pitch, width, continues: true)
    foot
    place(dx: inset, dy: -13.5pt, bold[ICS 214, Page #(index + 1)])
  }
})
