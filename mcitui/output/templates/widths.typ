// Each character's width in ems, regular and bold, for fonts.py to query.

#import "font.typ": typeface
#show: typeface
#set text(size: 100pt)

// Between two letters, since a space at the end of a line has no width.
#let widths(weight) = {
  let width(string) = measure(text(weight: weight, string)).width / 100pt
  json(bytes(sys.inputs.data)).map(character => width("n" + character + "n") - width("nn"))
}
#context metadata((widths("regular"), widths("bold")))
