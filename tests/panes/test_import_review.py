"""A list under review, reread as the user reassigns its columns."""


async def test_a_column_is_reassigned_before_anything_is_saved(laptop, tmp_path):
    (tmp_path / "list.csv").write_text("Cadet ID,Color\n6,red\n7,green\n")
    async with laptop() as it:
        await it.type("/import list.csv")
        await it.until("a column is unclear")
        await it.type('/column "Cadet ID" tag')
        await it.until("2 new patients")
        assert not it.incident.patients
        await it.type("/apply")
        assert [patient.tag for patient in it.incident.patients] == ["6", "7"]


async def test_bad_rows_are_skipped_only_when_asked(laptop, tmp_path):
    (tmp_path / "list.csv").write_text("Tag,Color\n1,red\n2,green\n3,pink\n")
    async with laptop() as it:
        await it.type("/import list.csv")
        await it.until("/apply +skip-bad")
        await it.type("/apply +skip-bad")
        assert [patient.tag for patient in it.incident.patients] == ["1", "2"]
