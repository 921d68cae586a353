"""Patient lines by example, for the help pane and the key card."""

PATIENT_LINES = {
    "4869 r 34f chest wound": "Tally a patient. All after the tag is optional",
    "4869 y": "Re-triage: r red, y yellow, g green, b black, gray",
    "? r 40m": "A patient with no tag gets an id: U1, U2...",
    "4870..4879 g": "A run of tags",
    '4869 name="Ana Ruiz" +burn': "Also family= band= notes= +ped +unstable +decon",
    "4869": "Scan or type a tag; the next line may leave it out",
    "4869 > m12": "Left in unit M12, for the hospital that the plan suggests",
    "4869,4870 > m12 uihc": "Left together for UIHC. Add eta=15 if you know it",
    "4869 > uihc": "Assign a destination, or divert if they have left",
    "4869 > m12 ?": "Left, destination unknown",
    "4869 > pd uihc": "Went by police car. Also pov and walk",
    "medic 12 has 4869 to the U": "Or type what you hear. It asks if in doubt",
    "@1402 4869 r": "It happened at 14:02",
}
