"""What the plan advises: pure functions of the incident, its plan and the time."""
