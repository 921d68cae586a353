"""`mcitui plan hospitals`. Every hospital here is invented."""

import pytest
from typer import BadParameter

from mcitui.cli import imports
from mcitui.common.errors import McituiError
from mcitui.model import Hospital
from mcitui.plans import loader

HIFLD = """\ufeff\
X,Y,ID,NAME,ADDRESS,CITY,STATE,TELEPHONE,TYPE,STATUS,COUNTY,LATITUDE,LONGITUDE,BEDS,TRAUMA,HELIPAD
-10240000,5160000,01,ST. ODILE'S HOSPITAL OF ELM,"1 ELM ST, PO BOX 2",ELM,IA,(555) 555-0100,\
GENERAL ACUTE CARE,OPEN,ELM,42.0,-92.0,-999,"LEVEL I, LEVEL II PEDIATRIC",Y
0,0,02,OAK VA CENTER,NOT AVAILABLE,OAK,IA,NOT AVAILABLE,MILITARY,OPEN,OAK,41.5,-92.0,9,LEVEL 3,N
0,0,03,OLD ELM HOSPITAL,2 ELM ST,ELM,IA,-999,CRITICAL ACCESS,CLOSED,ELM,42.0,-92.0,9,LEVEL IV,N
0,0,04,ELM INSTITUTE,3 ELM ST,ELM,IA,-999,PSYCHIATRIC,OPEN,ELM,42.0,-92.0,9,NOT AVAILABLE,N
0,0,05,OAK VALLEY CHILDREN,4 ASH ST,ASH,IL,-999,CHILDREN,OPEN,ELM,41.0,-92.0,9,\
LEVEL I PEDIATRIC,NOT AVAILABLE
"""


@pytest.fixture
def hospitals(tmp_path, capsys):
    """The command's output, as a plan file loads it."""

    def run(text, **options):
        (tmp_path / "list.csv").write_text(text, encoding="utf-8")
        imports.hospitals(tmp_path / "list.csv", **options)
        run.printed = capsys.readouterr()
        plan = tmp_path / "ours.toml"
        plan.write_text(f'id = "ours"\nname = "Ours"\n{run.printed.out}', encoding="utf-8")
        return list(loader.load(str(plan)).hospitals)

    return run


def test_the_federal_list_gives_its_open_emergency_hospitals(hospitals):
    first, second, third = hospitals(HIFLD)
    assert first == Hospital(
        code="SOHE",
        name="St. Odile's Hospital of Elm",
        phone="(555) 555-0100",
        address="1 Elm St, PO Box 2, Elm, IA",
        trauma=1,
        helipad=True,
        ped=True,
    )
    assert (second.code, second.name, second.phone) == ("OVC", "Oak VA Center", "")
    assert (second.trauma, second.helipad) == (3, False)
    assert (third.code, third.children_only, third.trauma, third.helipad) == ("OVC2", True, 1, None)
    assert "Old Elm Hospital (closed), Elm Institute (psychiatric)" in hospitals.printed.err


@pytest.mark.parametrize(
    ("options", "beginnings"),
    [
        ({"state": ["iowa"]}, ["St.", "Oak VA"]),
        ({"state": ["IL"]}, ["Oak Valley"]),
        ({"county": ["Elm County"]}, ["St.", "Oak Valley"]),
        ({"county": ["elm,oak"], "state": ["ia"]}, ["St.", "Oak VA"]),
        ({"near": "41,-92"}, ["Oak Valley", "Oak VA", "St."]),
        ({"near": "41.0, -92.0", "within": 35}, ["Oak Valley", "Oak VA"]),
        ({"near": "41,-92", "within": 34}, ["Oak Valley"]),
    ],
)
def test_filters_choose_by_state_county_and_distance(hospitals, options, beginnings):
    names = [hospital.name for hospital in hospitals(HIFLD, **options)]
    assert len(names) == len(beginnings)
    assert all(map(str.startswith, names, beginnings))


def test_an_agencys_own_sheet_keeps_its_codes_and_spelling(hospitals):
    text = (
        "Receiving hospitals\n"
        "Hospital;Code;Trauma level;Peds;Burn;Drive time;Group\n"
        'McRae "N" \\;m-1;II;x;no;20 min;Local\n'
    )
    assert hospitals(text) == [
        Hospital(code="M1", name='McRae "N" \\', trauma=2, ped=True, minutes=20, groups=("local",))
    ]


@pytest.mark.parametrize(
    ("stated", "level", "ped"),
    [
        ("LEVEL II / PEDIATRIC", 2, True),
        ("LEVEL I ADULT, LEVEL II PEDIATRIC", 1, True),
        ("LEVEL III LEVEL I PEDIATRIC", 3, True),
        ("PEDIATRIC LEVEL I", 1, True),
        ("LEVEL IV, LEVEL I REHAB", 4, False),
        ("4", 4, False),
        ("TRH", None, False),
    ],
)
def test_a_trauma_level_is_the_one_for_adults(hospitals, stated, level, ped):
    [hospital] = hospitals(f'Name,Trauma\nElm,"{stated}"\n')
    assert (hospital.trauma, hospital.ped) == (level, ped)
    assert (f'as "{stated}"' in hospitals.printed.out) == (level is None)


@pytest.mark.parametrize("row", ["Oak,ELM,", "Oak,PD,", "Oak,OAK,maybe", ",OAK,"])
def test_a_bad_row_stops_the_list_unless_it_is_skipped(hospitals, capsys, row):
    text = f"Name,Code,Helipad\nElm,ELM,\n{row}\n"
    with pytest.raises(McituiError, match="1 bad row"):
        hospitals(text)
    printed = capsys.readouterr()
    assert (printed.out, "Row 3, column" in printed.err) == ("", True)
    assert [hospital.code for hospital in hospitals(text, skip_bad=True)] == ["ELM"]


def test_a_filter_that_cannot_work_is_refused(hospitals):
    with pytest.raises(McituiError, match="no county column"):
        hospitals("Name\nElm\n", county=["Elm"])
    with pytest.raises(McituiError, match="no open hospital that fits"):
        hospitals(HIFLD, state=["TX"])
    with pytest.raises(McituiError, match="not a latitude"):
        hospitals(HIFLD, near="-92,41")
    with pytest.raises(BadParameter):
        hospitals(HIFLD, within=10)


@pytest.mark.parametrize(
    "row",
    [
        "ELM CHILDREN’S HSPTL,LEVEL I,",
        "Elm Kids,Level I Pediatric,",
        "Riley,Peds I,",
        "St. Odile,Level I,pediatric patients only",
    ],
)
def test_a_childrens_hospital_takes_no_adults_and_says_so(hospitals, row):
    [hospital] = hospitals(f"Name,Trauma,Remarks\n{row}\n")
    assert (hospital.children_only, hospital.trauma) == (True, 1)
    assert "WARNING" in hospitals.printed.err


def test_other_hospitals_are_sorted_by_whom_they_take(hospitals):
    text = "Name,Emergency Services\nChildress General,Yes\nOak VA Center,Yes\nSpine Center,No\n"
    found = [(hospital.children_only, hospital.adults_only) for hospital in hospitals(text)]
    assert found == [(False, False), (False, True)]
    assert "Spine Center (no emergency services)" in hospitals.printed.err


@pytest.mark.parametrize(
    "text",
    [
        "Hospital,Adult Trauma Level,Pediatric Trauma Level\nElm,II,I\nOak,III,\n",
        "Hospital,Trauma Level,\n,Adult,Pediatric\nElm Hospital,II,I\nOak Hospital,III,\n",
        "Hospital,Level II,Level III,Peds\nElm,X,,X\nOak,,X,\n",
        "Hospital,Peds\nLevel II Trauma Centers,\nElm Hospital,Y\nLevel III,\nOak Hospital,N\n",
        "Hospital,Trauma\nElm Hospital,Adult Level II Pediatric Level I\n"
        "Oak Hospital,Seeking Level II; Level III\nUpdated 3/2025,\n",
    ],
)
def test_levels_are_read_from_columns_sections_or_words(hospitals, text):
    assert [(hospital.trauma, hospital.ped) for hospital in hospitals(text)] == [
        (2, True),
        (3, False),
    ]
