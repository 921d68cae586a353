"""One busy scene, played under any plan, which puts something in every block of every pane."""

from tests.scenario import Scenario


def busy(plan):
    drill = Scenario(plan)
    incident, plan = drill.incident, drill.incident.plan
    if not incident.hospitals:
        drill.type(
            "/hospital GEN General trauma=1 +helipad phone=555-0101",
            "/hospital CTY County",
            "/hospital SJR Saint Joseph's Regional Medical Center of the Valley",
        )
    first, second, third = list(incident.hospitals)[:3]
    drill.type(
        "/estimate 18 red=4 yellow=6",
        "/mci declared",
        '/assign ic "R. Okafor" agency="Station 4"',
        '/assign transport "J. Ortiz"',
        "/set location I-80 eastbound at the 213 marker",
        "/set hazards Diesel on the roadway",
        "/request 5 als eta=10 from=Dispatch callback=555-0100",
        "/request 2 heavy rescue eta=30",
        f"/notified {plan.notifications[0].key}",
        f"/beds {first} 2 4 any",
        f"/beds {second} 1 ? 0",
        f"/liaison {first} K. Berg",
        "/tick transport 1",
        "/report size-up",
    )
    if plan.boxes:
        drill.type(
            "/box 4", '/called "Blairstown Ambulance"', '/unavailable "Belle Plaine Ambulance"'
        )
    drill.wait(6)
    drill.type(
        '/unit M1 als agency="County EMS" phone=555-0111',
        *("/unit M2 als", "/unit M3 als", "/unit B4 bls", "/unit B5 bls", "/unit E6 engine"),
        "/unit AIR7 air eta=25",
        '101 r 34f chest wound name="Ana Ruiz"',
        *("102 r 7m head injury", "103 r 58m crushed pelvis", "104 r 22f burns +burn"),
        *("105 y 61m femur", "106 y 9f wrist", "107 y 45f back pain", "110..115 g"),
        *("120 b 70m", "121 b", "122 gray 80f", "123"),
        '/area red manager="L. Chen" needs="oxygen, 2 medics"',
        "/count red 4",
        "/count yellow 5",
        "/supply 10 disposable blankets to=Treatment",
    )
    drill.wait(4)
    drill.type(f"101 > m1 {first} eta=12", f"102 > m2 {second} eta=30", f"105,110 > b4 {third}")
    drill.wait(8)
    drill.type(
        *("/wave", "111 > pov ?", f"112 > pd {second}", f"106 > {first}", "/arrived b4"),
        *(
            f"105 > b4 {first}",
            f"/divert {third}",
            f"/self {first} 3",
            "/morgue 120 north shoulder",
        ),
        *("/count red 2", '/assign ic "T. Haas"', "/cancel 2", "/rehab e6", "/report patient 101"),
    )
    drill.wait(5)
    return drill
