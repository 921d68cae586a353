"""What a radio report may put between braces. None of them holds a patient's name."""

INCIDENT_BLANKS = (
    *("incident", "time", "agency", "position", "callsign", "type", "nature", "location"),
    *("hazards", "decon", "command", "staging", "treatment", "ccp", "lz", "loading", "morgue"),
    *("access", "channels", "patients", "counts", "red", "yellow", "green", "gray", "black"),
    *("untriaged", "children", "on_scene", "transported", "distribution", "level", "needs"),
)
HOSPITAL_BLANKS = ("hospital", "sent", "sent_counts", "sent_ages", "inbound")
PATIENT_BLANKS = (
    *("tag", "age", "age_group", "sex", "category", "complaint", "flags"),
    *("destination", "unit", "mode", "left", "eta"),
)

# By a report's `per`.
BLANKS = {
    "incident": INCIDENT_BLANKS,
    "hospital": INCIDENT_BLANKS + HOSPITAL_BLANKS,
    "patient": INCIDENT_BLANKS + PATIENT_BLANKS,
}
