// What all the templates share: the data, the page, the inks, and text that always fits.

// Apart, since Typst hashes all that a function refers to, and many refer to `data`.
#let (runs, ..data) = json(bytes(sys.inputs.data))

#let paper = data.page.map(side => side * 1pt)
#let margin = data.margin * 1pt
#let gap = 11pt // between blocks
#let body-size = 9pt

#let faint = luma(75)
#let shade = luma(239)
#let hairline = 0.4pt + luma(150)
#let rule = 0.8pt + black

// Light enough to read through on a black-and-white copy. The word is always there too.
#let tints = (
  red: rgb("#f6c3c0"),
  yellow: rgb("#fdf3b8"),
  green: rgb("#d9efd5"),
  gray: luma(228),
  black: luma(200),
)
#let tint(category) = if category != none { tints.at(category, default: none) }

#let bold = text.with(weight: "bold")
#let toned(tone, body) = {
  if tone in ("attention", "total") { bold(body) }
  else if tone == "quiet" { text(fill: faint, body) }
  else { body }
}

#let width-of(body) = measure(body).width

// Typst would run a word that is wider than its box over the edge, and would break a tag such as
// AV-0123 at its hyphen. Boxes fix both, and add no character to the PDF's text.
#let boxed-words(string, width) = context {
  let many = calc.max(2, int(width / text.size / 1.5))
  let long-or-tag = regex("\\S{" + str(many) + ",}|\\S*(\\d\\S*[-/]|[-/]\\S*\\d)\\S*")
  let from = 0
  for word in string.matches(long-or-tag) {
    let too-wide = width-of(word.text) > width
    if too-wide or regex("[0-9]") in word.text {
      [#string.slice(from, word.start)]
      if too-wide { word.text.clusters().map(box).join() } else { box(word.text) }
      from = word.end
    }
  }
  [#string.slice(from)]
}

// The same, but a text that needs no care stays plain, and Typst can reuse its layout on each page.
#let fit(string, width) = if string.len() * 0.7 * body-size < width / 1.6 { string } else {
  boxed-words(string, width)
}

// Horizontal lines as one curve, which costs far less than a line each.
#let ruling(heights, width, stroke) = curve(stroke: stroke, ..for y in heights {
  (curve.move((0pt, y)), curve.line((width, y)))
})

#let drill-mark = if data.drill {
  box(stroke: 1.2pt, inset: (x: 7pt, y: 3pt), bold(size: 11pt, "DRILL"))
}

#let footer(width) = {
  set text(size: 7.5pt, fill: faint)
  if data.coded {
    block(below: 5pt)[
      \[U+...\] is the code of a character that this computer has no font for.
      The text and spreadsheet exports have the character itself.
    ]
  }
  grid(
    columns: (1fr, 190pt),
    align: (left, right),
    if width-of(data.source) < width - 190pt { data.source } else { fit(data.source, width - 190pt) },
    context [#data.printed · Page #here().page() of #counter(page).final().first()],
  )
}

// Pages whose margins grow to hold the header and footer. `body` is given the room left.
#let pages(landscape: false, header, body) = context {
  let (width, height) = if landscape { paper.rev() } else { paper }
  let inner = width - 2 * margin
  let (head, foot) = (header(inner), footer(inner))
  let (top, bottom) = (head, foot).map(part => 34pt + measure(part, width: inner).height)
  set page(
    width: width,
    height: height,
    margin: (x: margin, top: top, bottom: bottom),
    header: head,
    header-ascent: 8pt,
    footer: foot,
    footer-descent: 8pt,
  )
  body(inner, height - top - bottom)
}

#let subtitle(title, width) = bold(size: 10pt, fit(title, width))

#let caption(title, width) = if title != "" {
  block(sticky: true, above: gap, below: 4pt, subtitle(title, width))
}

// Lines that text_metrics.py has measured: texts with the gap before each, and texts at a left edge.
#let placed(lines, dy, pitch) = {
  let styled(string, is-bold) = if is-bold { bold(string) } else { string }
  let strung((run, _)) = for (gap, string, is-bold) in run { h(gap * 1pt) + styled(string, is-bold) }
  let body = lines.map(strung).join(linebreak())
  place(dy: dy, if lines.len() > 1 { par(leading: pitch - 1em, [#body]) } else { body })
  for (index, (_, apart)) in lines.enumerate() {
    for (left, string, is-bold) in apart {
      place(dx: left * 1pt, dy: dy + index * pitch, styled(string, is-bold))
    }
  }
}
