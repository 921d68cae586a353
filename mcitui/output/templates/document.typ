// The whole document: each form starts a page and has a bookmark.

#import "style.typ": *
#import "sheet.typ": sheet
#import "ics214.typ": activity-log

#set document(title: data.incident)
#set text(
  font: sys.inputs.font,
  stretch: if sys.inputs.font == "DejaVu Sans" { 87.5% } else { 100% }, // as narrow as Arial
  size: body-size,
  top-edge: 0.8em,
  bottom-edge: -0.2em,
  overhang: false,
  // A tag must come back from the PDF's text letter for letter.
  ligatures: false,
  kerning: false,
)
#set par(leading: 0.25em, spacing: 0.7em, linebreaks: "simple")
#show heading: it => it.body

#for form in data.forms {
  if form.type == "Sheet" { sheet(form) } else { activity-log(form) }
}
