// The whole document: each run of forms starts a page, and each form has a bookmark.

#import "font.typ": typeface
#import "style.typ": *
#import "sheet.typ": sheets
#import "ics214.typ": activity-log

#set document(title: data.incident)
#show: typeface
#set text(size: body-size)
#set par(leading: 0.2em, spacing: 0.6em, linebreaks: "simple")
#show heading: it => it.body

// With kerning off, Typst 0.15 leaves right-to-left glyphs in the wrong order and then panics.
#show: body => if data.right_to_left == "" { body } else {
  show regex(".*[" + data.right_to_left + "].*"): set text(kerning: true)
  body
}

#for run in runs {
  if run.first().type == "Sheet" { sheets(run) } else { activity-log(run.first()) }
}
