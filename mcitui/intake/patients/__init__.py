"""A list of patients: what each column holds, and what each row says."""
