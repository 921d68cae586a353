"""Words of a scene log that are not names.

Free text goes on the radio only if it is made of these, and a word that is one of these is never
taken for a misspelled name. Common American names (Hill, Lane, Will) are left out.
"""

_WORDS = """
a about above across after again against ahead all along already also am an and another any are
around as at away back be because been before behind being below beside between both but by can
cannot could did do does done down due during each else every few first for from further had has
have he her here him his how if in inside into is it its last late later least less more most much
must near nearby need next no nobody none nor not nothing now of off on once one only onto or other
our out outside over own per please possible second several she should since so some soon still
than that the their them then there these they third this those through to too toward two three
four five six seven eight nine ten under unknown until up upon us very via vs was we were what when
where which while who why with within without would yes yet name hour minute min mile foot feet
time today tonight early new old big small large heavy light high low full empty half total many
north south east west northbound southbound eastbound westbound left right side front rear top end

account add advise agree allow approach arrive ask assess assign assist attend available begin began
begun block brief bring brought build call came cancel carry change check clear close collapse
collect come complete confirm contact contain continue control cover crash cut declare delay deliver
depart deploy direct dispatch divert drive drop enter establish evacuate expect extinguish extricate
extrication fail fall fell fill find finish follow found free gave get give given go gone got hand
hear held help hold identify inform issue keep kept land lead leak leave lift load locate lose lost
made make meet miss move notify open order pass pick place prepare pull put reach ready reassess
receive record refuse release relieve relief relocate remain remove reopen replace report request
rescue respond restore resume return roll rollover run safe said search secure see seen send sent
set shut speak spoke spill stage stand start stay stop strike struck sweep switch take taken talk
tell told terminate test took tow transfer transport trap treat triage try turn update use wait walk
want warn went work note forgot handoff hit pin eject overturn entrap

access agency aid air aircraft als ambulance apparatus area backboard bag base battery bed blanket
bls board box bridge building bus cache car casualty center channel charter chief city collar
command commander communication county coroner corridor count crew debris decon department deputy
diesel door drill driver electric emergency ems emt engine equipment eta exit explosion fire
firefighter flood fog food freeway fuel gas generator ground group hazard hazmat helicopter highway
hospital hot cold warm ic ice incident interstate intersection kit ladder lanes law leader level
line list location log lot lz mci media medic medical median morgue mutual officer operation
overpass oxygen paramedic parking passenger patient patrol people perimeter period person personnel
phone plan point police position post power radio rail rain ramp rehab resource responder road
route scene school sector semi shelter sheriff shift shoulder site smoke snow staff state station
status stretcher street supervisor supply tag tally tarp team tent tourniquet traffic trailer train
trooper truck unit utility van vehicle victim water wave weather wind wire wreck zone
adult baby boy brother child children daughter family father female girl husband infant male man
mother parent relative sister son wife woman bystander witness

abdomen abdominal abrasion airway alert alive allergy altered amputation ankle anxiety arm arrest
asthma bleed blood blunt body bone brain breath breathe broken bruise burn cardiac chest concussion
confuse conscious contusion cough cpr critical crush daze dead death deceased deep deformity
diabetic difficulty dislocate distress dizzy ear elbow expectant eye face facial femur finger flail
fracture fx gsw gunshot head headache heart hip hurt hypothermia immediate inhalation injure injury
internal jaw knee lac laceration leg loc lower lung major minor multiple nausea neck nose pain
pediatric pelvic pelvis penetrate pregnant pressure pulse respiratory rib scalp scrape seizure
serious severe shock short shot skull sob sore spinal spine sprain stab stable stroke swell thigh
tibia toe trauma unconscious uninjured unresponsive unstable upper vomit weak wound wrist
"""

_KNOWN = frozenset(_WORDS.split())


def is_common(word: str) -> bool:
    """The word is in lowercase. Its plural, past tense and -ing form count too."""
    if word in _KNOWN:
        return True
    for ending in ("s", "es", "ies", "ed", "ied", "ing"):
        if word.endswith(ending) and len(stem := word.removesuffix(ending)) > 1:
            stems = {stem, stem + "y"} if ending[0] == "i" and ending != "ing" else {stem}
            if ending in ("ed", "ing"):
                stems |= {stem + "e", stem[:-1] if stem[-1] == stem[-2] else stem}
            if stems & _KNOWN:
                return True
    return False
