// The type, the same for drawing a document and for measuring its characters.

#let typeface(body) = {
  set text(
    font: (sys.inputs.font, "Segoe UI", "Noto Sans", "DejaVu Sans"), // sans serif where possible
    stretch: if sys.inputs.font == "DejaVu Sans" { 87.5% } else { 100% }, // as narrow as Arial
    top-edge: 0.8em,
    bottom-edge: -0.2em,
    overhang: false,
    // A tag must come back from the PDF's text letter for letter, and text_metrics.py adds up widths.
    ligatures: false,
    kerning: false,
  )
  body
}
