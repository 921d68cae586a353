// One character a page, so that fonts.py can tell which of them come out as an empty box.

#set page(width: 20pt, height: 20pt, margin: 0pt)
#set text(font: sys.inputs.font)
#json(bytes(sys.inputs.data)).map(character => box(character)).join(pagebreak())
