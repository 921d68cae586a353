// Charts that read in black and white: each series has its own dash or hatching.

#import "style.typ": *

#let inks = (red: rgb("#b3140e"), yellow: rgb("#9a7400"), green: rgb("#1d6f2b"), gray: luma(110))
#let ink(series) = if series.category == none { black } else {
  inks.at(series.category, default: black)
}
#let nth(styles, index) = styles.at(calc.rem(index, styles.len()))

#let pen(series, index) = stroke(
  paint: ink(series),
  thickness: nth((2pt, 1.5pt, 1.5pt, 0.7pt, 1.1pt, 0.7pt), index),
  dash: nth((none, (5pt, 2.5pt), "dotted", none, "dash-dotted", (9pt, 3pt)), index),
)

#let hatching(series, index) = if index == 0 { ink(series) } else {
  let stroked(start, end) = place(line(start: start, end: end, stroke: 0.6pt + ink(series)))
  let rising = stroked((0%, 100%), (100%, 0%))
  let marks = (
    rising,
    place(center + horizon, circle(radius: 0.7pt, fill: ink(series))),
    rising + stroked((0%, 0%), (100%, 100%)),
    stroked((0%, 50%), (100%, 50%)),
    none,
  )
  tiling(size: (5pt, 5pt), box(width: 5pt, height: 5pt, fill: tint(series.category), {
    nth(marks, index - 1)
  }))
}

#let legend(part, swatch) = block(sticky: true, below: 8pt, {
  for (index, series) in part.series.enumerate() {
    box[#box(baseline: 1pt, swatch(series, index)) #series.name]
    h(14pt, weak: true)
  }
})

// A round distance between marks on the axis, such that five or fewer reach `most`.
#let interval(most) = {
  let rounds = range(8).map(power => (1, 2, 5).map(n => n * calc.pow(10, power))).flatten()
  rounds.find(step => step * 5 >= most)
}

#let steps(part, width) = {
  let most = calc.max(1, ..part.series.map(series => series.values).flatten())
  let step = interval(most)
  let ceiling = calc.ceil(most / step) * step
  let (axis, height, count) = (28pt, 105pt, part.labels.len())
  let label-room = calc.max(..part.labels.map(width-of)) + 14pt
  let pitch = (width - axis - label-room / 2) / count
  let x(index) = axis + index * pitch
  let y(value) = height * (1 - value / ceiling)

  legend(part, (series, index) => box(height: 8pt, align(horizon, {
    line(length: 26pt, stroke: pen(series, index))
  })))
  block(width: 100%, height: height + 18pt, breakable: false, {
    set text(size: 8pt)
    for value in range(0, ceiling + 1, step: step) {
      let rule = if value == 0 { 0.6pt } else { 0.3pt + luma(190) }
      place(line(start: (axis, y(value)), end: (x(count), y(value)), stroke: rule))
      place(dy: y(value) - 4pt, box(width: axis - 5pt, align(right, str(value))))
    }
    for index in range(0, count, step: calc.ceil(label-room / pitch)) {
      place(line(start: (x(index), height), angle: 90deg, length: 3pt, stroke: 0.6pt))
      place(dx: x(index) - label-room / 2, dy: height + 6pt, {
        box(width: label-room, align(center, part.labels.at(index)))
      })
    }
    for (index, series) in part.series.enumerate() {
      let corners = series.values.enumerate().map(((i, n)) => ((x(i), y(n)), (x(i + 1), y(n))))
      let (first, ..rest) = corners.join()
      // A little apart, so that equal counts do not hide one another.
      let apart = 1.1pt * (index - (part.series.len() - 1) / 2)
      place(dx: apart, dy: apart, curve(
        stroke: pen(series, index), curve.move(first), ..rest.map(curve.line),
      ))
    }
  })
}

#let bars(part, width) = {
  let totals = range(part.labels.len()).map(i => part.series.map(s => s.values.at(i)).sum())
  let label-room = calc.min(width / 3, calc.max(..part.labels.map(width-of)) + 1pt)
  let unit = calc.min(40pt, (width - label-room - 50pt) / calc.max(1, ..totals))
  let patch(series, index, ..size) = box(fill: hatching(series, index), stroke: 0.5pt, ..size)
  let segment(series, index, value) = if value > 0 {
    let figure = box(fill: white, inset: (x: 1.5pt, y: 0.5pt), text(size: 7.5pt, str(value)))
    patch(series, index, width: value * unit, height: 14pt, {
      if width-of(figure) + 2pt < value * unit { align(center + horizon, figure) }
    })
  }

  legend(part, patch.with(width: 18pt, height: 9pt))
  grid(
    columns: (label-room, 1fr),
    align: (right + horizon, left + horizon),
    column-gutter: 6pt,
    row-gutter: 4pt,
    ..for (row, label) in part.labels.enumerate() {
      let segments = part.series.enumerate().map(((i, s)) => segment(s, i, s.values.at(row)))
      let total = box(height: 14pt, inset: (left: 4pt), bold(str(totals.at(row))))
      (fit(label, label-room), stack(dir: ltr, ..segments.filter(drawn => drawn != none), total))
    },
  )
}

#let chart(part, width) = (steps: steps, bars: bars).at(part.kind)(part, width)
