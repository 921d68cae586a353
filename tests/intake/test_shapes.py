"""The shapes that agencies and hospitals give a list, each read as its writer meant it."""

import pytest

from mcitui.common.errors import McituiError
from tests.intake.lists import as_xlsx, at, loud, named_sheets


def colors(scene):
    return {patient.tag: patient.category.value for patient in scene.incident.patients}


RED_AND_GREEN = {
    "a column for each color": "Tag,Red,Yellow,Green,Black\n101,X,,,\n102,,,x,\n",
    "initials, with M for male too": "Tag,I,D,M,X,Age,M,F\n101,✓,,,,3,✓,\n102,,,✓,,4,,✓\n",
    "ones and zeros": "Tag,Immediate,Delayed,Minor\n101,1,0,0\n102,0,0,1\nTotal,1,0,1\n",
    "the color's own letter": "Tag,Red,Green\n101,R,\n102,,G\n",
    "colors under one heading": "Tag,Priority,,\n,Red,Yellow,Green\n101,X,,\n102,,,X\n",
    "priorities under one heading": "Tag,Priority,,\n,1,2,3\n101,X,,\n102,,,X\n",
    "a legend in the heading": 'Tag,"Triage (A=red, C=green)"\n101,A\n102,C\n',
    "section rows": "Tag,Age\n** RED (1 patient) **,\n101,3\nSubtotal,1\nMinor,\n102,4\n",
    "priority sections": "Tag,Age\nP1,\n101,3\nP3,\n102,4\n",
    "a table for each color": "Red\nTag,Age\n101,3\n\nGreen\nName,Tag\nBo Li,102\n",
    "tables side by side": "RED,,GREEN,\nTag,Age,Tag,Age\n101,3,102,4\n",
    "tags under their color": "Red,Yellow,Green\n101,,102\n",
    "a sheet for each color": named_sheets(Red=[["Tag"], [101]], Green=[["Tag"], [102]]),
    "colors under Status": "Tag,Status\n101,Immediate\n102,Minor\n",
    "a re-triage": "Tag,Triage,Re-triage\n101,Yellow,Red\n102,Green,\n",
    "database names": "MCI_TAG_NUM,TriageCategory\n101,Red\n102,Green\n",
    "a patient ID beside the tag": "Patient ID,Triage Tag,Color\n7001,101,R\n7002,102,G\n",
    "a count of each color": "Tag,Color,Age\n101,R,3\n102,G,4\n,Red,1\n,Green,1\n",
    "a summary": "Name,Tag,Color\nAl,101,R\nBo,102,G\nSummary,,\nRed,1,\nGreen,1,\n",
    "a signed form": "Name,Tag,Color\nAl,101,R\nBo,102,G\n4. Prepared by,Jo Ray,\nDate,3/7/26,\n",
    "an email with tabs": "Hi,\n\nName\tTag\tColor\nAl\t101\tR\nBo\t102\tG\n\nThanks,\nRay, RN\n",
    "an email with no closing": "Name\tTag\tColor\nAl\t101\tR\nBo\t102\tG\nJo Ray\nED\tUIHC\n",
    "a quoted email": "> Tag   Name    Color\n> ---   ----    -----\n> 101           Red\n"
    "> 102   Li, Bo  Green\n",
    "a drawn table": "+---+---+\n| Tag | Color |\n+---+---+\n| 101 | R |\n| 102 | G |\n+---+---+\n",
    "a web page": "<table><tr><th rowspan=2>Tag<th colspan=2>Priority<tr><th>Red<th>Green"
    "<tr><td>101<td>X<td><tr><td>102<td>&nbsp;<td>X</table>",
}


@pytest.mark.parametrize("shape", RED_AND_GREEN)
def test_each_shape_gives_the_same_two_patients(scene, shape):
    planned = scene.take(RED_AND_GREEN[shape])
    assert (planned.bad, colors(scene)) == ([], {"101": "red", "102": "green"})


@pytest.mark.parametrize(
    "text",
    ["Tag,Priority,,\n,Hi,Mid,Lo\n101,X,,\n102,,X,\n", "Tag,Triage\n101,X\n102,X\n103,\n"],
)
def test_an_x_that_may_be_a_check_mark_is_asked_about_even_when_skipping(scene, text):
    planned = scene.take(text, skip_bad=True)
    assert planned.refused and not scene.entries
    assert "deceased or be a check mark" in planned.layout.questions[0].text


def test_m_is_minor_among_colors_and_male_beside_f(scene):
    scene.take("Tag,I,D,M,X,Age,M,F\n101,X,,,,3,X,\n102,,,X,,4,,X\n")
    assert [(p.category, p.sex) for p in scene.incident.patients] == [("red", "M"), ("green", "F")]


def test_two_colors_checked_is_a_bad_row(scene):
    [bad] = scene.take("Tag,Red,Yellow\n101,X,X\n").bad
    assert "both red and yellow" in bad.cause


def test_a_second_heading_row_takes_its_meaning_from_the_first(scene):
    scene.take(
        "Tag,Patient,,Next of kin,Transport,,Arrival,\n"
        ",Name,Age,Name,Hospital,Time,Date,Time\n"
        "101,Al Fox,3,Jo Fox,UIHC,1402,3/7/2026,1430\n"
    )
    patient = scene["101"]
    assert (patient.name, patient.destination) == ("Al Fox", "UIHC")
    assert (patient.left_scene, patient.leg.arrived) == (at(14, 2), at(14, 30))


def test_a_first_row_with_no_tag_is_not_a_second_heading_row(scene):
    scene.take("Tag,Color,Sex,Status\n,Red,F,Arrived\n")
    assert (scene["U1"].category, scene["U1"].status) == ("red", "arrived")


def test_a_section_that_is_not_understood_ends_the_one_before(scene):
    planned = scene.take("Tag,Age\nP1,\n101,3\nP0,\n102,4\n")
    assert colors(scene) == {"101": "red", "102": "untriaged"}
    assert "section above ends here" in loud(planned)


def test_a_unit_section_nests_under_its_hospital(scene):
    scene.take("Tag,Age\nUIHC,\nMedic 1,\n101,3\nMedic 2,\n102,4\nOn scene,\n103,5\n")
    rides = [(patient.unit, patient.destination) for patient in scene.incident.patients]
    assert rides == [("MEDIC1", "UIHC"), ("MEDIC2", "UIHC"), (None, None)]


def test_patients_are_not_mistaken_for_footers(scene):
    scene.take("Last name,First name,Color,Age\nBest,Jo,G,\nGray,,R,1\nCount,Ed,R,\n,,R,2\n")
    assert [patient.name for patient in scene.incident.patients] == [
        *("Jo Best", "Gray", "Ed Count", "")
    ]


def test_sheets_named_for_hospitals_are_all_read_and_others_are_offered(scene):
    rows = [["Tag", "Unit"], [101, "M1"]], [["Tag", "Unit"], [102, "M2"]]
    planned = scene.take(named_sheets(Old=rows[0], New=rows[1]), skip_bad=True)
    assert '--sheet "all"' in loud(planned)
    scene.type("/undo")
    assert len(scene.take(as_xlsx(*rows), tab="all").new) == 2
    scene.type("/undo")
    scene.take(named_sheets(UIHC=rows[0], Marengo=rows[1]))
    assert [patient.destination for patient in scene.incident.patients] == ["UIHC", "MMH"]


def test_a_bad_row_names_its_sheet_when_several_are_read(scene):
    book = named_sheets(UIHC=[["Tag", "Age"], [1, 3]], STL=[["Tag", "Age"], [2, "old"]])
    assert str(scene.take(book).bad[0]).startswith('Row 2 of STL, column "Age"')


def test_the_hics_254_form_is_read_with_its_own_codes(scene):
    headings = [
        *("FIELD TAG\nNUMBER", "MEDICAL RECORD\nNUMBER", "NAME\n(LAST, FIRST)", "DOB / AGE"),
        "TRIAGE CATEGORY\nIMMEDIATE\nDELAYED\nMINOR\nEXPECTANT\nEXPIRED",
        "DISPOSITION / TIME\n(D) DISCHARGE\n(A) ADMIT\n(M) MORGUE",
    ]
    rows = [
        [101, 7001, "Fox, Al", "01/02/1990 / 36", "Delayed", "D 1450"],
        [102, 7002, "Li, Bo", "70", "Expired", "M 1445"],
    ]
    scene.take([["HICS 254"], headings, *rows, ["4. Prepared by", "", "PRINT NAME: Jo Ray"]])
    assert [(p.tag, p.age, p.category, p.status) for p in scene.incident.patients] == [
        ("101", 36, "yellow", "arrived"),
        ("102", 70, "black", "morgue"),
    ]


def test_a_list_with_no_headings_is_read_by_column_letter(scene):
    with pytest.raises(McituiError, match="Column A=tag"):
        scene.take("101,Red\n102,Green\n")
    scene.take("101,Red\n102,Green\n", mapping={"Column A": "tag", "Column B": "category"})
    assert colors(scene) == {"101": "red", "102": "green"}
