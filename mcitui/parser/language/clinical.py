"""Ordinary words that show a color, a number, a unit or a verb beside them to be description."""


def words(text: str) -> frozenset[str]:
    """Each word, and its plural."""
    return frozenset(word + ending for word in text.split() for ending in ("", "s"))


# Parts that have a left and a right, so that `R leg` may not mean red.
PAIRED_PARTS = words("""
    arm leg femur hip knee ankle foot feet hand wrist elbow shoulder thigh calf shin tib fib tibia
    fibula humerus radius ulna forearm clavicle collarbone scapula eye ear pupil cheek temple rib
    lung flank side sided finger thumb toe heel groin buttock ac upper lower extremity ue le pneumo
    radial pedal lateral orbit bicep great index
""")
BODY_PARTS = PAIRED_PARTS | words("""
    head face scalp forehead nose lip mouth tooth teeth tongue jaw chin neck throat airway chest abd
    abdo abdomen belly stomach pelvis spine skin torso nail sternum facial abdominal limb body
""")
INJURIES = words("""
    pain fx fracture fractured broken lac laceration cut abrasion bruise bruising contusion burn
    burned wound gsw stab stabbed shot injury injuries inj trauma bleed bleeding blood hemorrhage
    crush crushed amputation deformity sprain strain swelling swollen rash scrape scratch scratches
    concussion tbi chi sob dyspnea seizure seizing nausea vomiting vomited dizzy dizziness headache
    shock impaled ejected pinned trapped entrapped smoke inhalation hematoma dislocated dislocation
    avulsion puncture flail numb numbness weakness asthma anxiety syncope fall fell hurt sore
    penetrating blunt whiplash complaint bump arrest hypothermia diabetic pregnant blister
""")
# How a patient is doing. A color just before one of these is still a category.
CONDITIONS = words("""
    bp sbp hr rr gcs spo2 sat sats o2 pulse resp resps respirations temp bgl bg glucose etco2 vitals
    vs stable unstable unresponsive unconscious responsive alert awake altered ams loc confused
    apneic pulseless breathing agonal crashing hypotensive tachy tachycardic lethargic ambulatory
    walking talking decompensating cpr asystole due because since after following dropping decreased
    decreasing increased increasing lost losing weak mental pressure
""")
BELONGINGS = words("""
    shirt tshirt jacket coat hoodie sweater sweatshirt pants jeans shorts dress skirt hat cap shoe
    boot sock scarf glove helmet vest top blouse backpack purse bag hair beard glasses blanket car
    truck pickup suv van sedan minivan semi motorcycle bike vehicle ford chevy honda toyota tarp
    tent area zone flag band bracelet lanyard duffel uniform jersey pill inhaler epipen life jeep
    dodge nissan subaru kia buick gmc harley
""")
FLUIDS = words("sputum bile vomit emesis stool urine phlegm mucus discharge drainage fluid tissue")
# What `red`, `black`, `minor` or `delayed` describes when it is no category.
COLORED_THINGS = (
    BELONGINGS
    | FLUIDS
    | words("""
    tape ribbon light sign barn house building ice widow mold smoke soot mark spot streak rash
    swollen welt bump patch eye blood ant pepper wine paint dye stick refill response reaction
    capillary haired hued colored bilious frothy tinged onset painful itchy tender warm inflamed
    irritated raised blotchy charring eschar pattern
""")
)
# What comes before a color that is no category.
APPEARANCES = BODY_PARTS | words("""
    feel felt name named wearing wears looks looking appears bright dark light very sputum vomit
    urine stool wound site hair shirt car race mr mrs ms dr officer slightly vomited vomiting
    coughing refill pale ashen dusky kinda lookin real eschar color
""")
# What follows a number that is no age, tag or time.
MEASURES = words("""
    mg mcg g ga gauge ml cc l lpm liter kg lb pound ft feet foot in inch inches cm mm meter yard
    mile mph kph gal gallon min minute sec second hr hour degree percent bpm mmhg ns lr joule j
    time story stories step stair dose iv ivs unit
""")
LARGE_MEASURES = words("mg mcg ml cc ns lr lb pound ft feet gal gallon")
# What comes before such a number.
NUMBERED_THINGS = CONDITIONS | words("""
    refill row seat room apt mile mm marker exit hwy highway route rt channel ch tac box lane gate
    door floor phone cell callback ext dob born badge plate x pain scale grade level stage zone
    sector division lot since rm bed car bib wt weight aisle site
""")
STREETS = words("st street ave avenue rd road blvd dr drive ln lane hwy highway way trail block")
# What follows a town's name that is not its hospital.
AGENCIES = STREETS - {"st", "dr"} | words("""
    fire fd ems pd police sheriff deputy deputies ambulance amb medic engine rescue qrs school high
    dispatch ema student campus county
""")
GUARDIANS = words("mom mother dad father parent guardian")
COMPANIONS = GUARDIANS | words("""
    wife husband spouse son daughter child children kid baby brother sister sibling friend boyfriend
    girlfriend partner family grandma grandmother grandpa grandfather grandson granddaughter aunt
    uncle cousin neighbor teacher coworker driver passenger bystander chaplain interpreter fetus
    other someone buddy boss roommate fiance fiancee grandparent folks gf farmer
""")
# Someone or something that may arrive, leave or die, and is not the patient.
OTHERS = COMPANIONS | words(
    "dog cat pet horse phone battery pump monitor belongings wallet license radio meter cdl"
)
# What happened to the patient, or is done for them, near a unit or a hospital that takes no one.
CIRCUMSTANCES = words("""
    hit struck ran run thrown ejected fell fall pinned trapped crash crashed collision vs versus
    passenger driver occupant rider seat seated sitting extricated freed pulled splinted treated
    treating assessed assessing evaluated checked seen bandaged working helping started gave given
    placed applied intubated decompressed packaged packaging crew works worked employed school file
    employee nurse doctor doc pcp lives lived resident student surgery stent dialysis appointment
    records discharged yesterday week month year ago last home mirror door stop rn employed veteran
""")
# What may stand before a patient's own age and sex.
PERSONS = words("""
    white black asian hispanic caucasian aa elderly young old kid child teen teenage toddler infant
    baby ped pediatric driver passenger pregnant unknown unk unidentified
""")
VEHICLES = words("f150 f250 f350 f-150 f-250 f-350")  # they look like tags
SHADES = words("white blue brown purple orange pale")
ORDINALS = frozenset({"second", "third", "last"})  # `second bus` names no owner
TITLES = words("mr mrs ms miss dr")
DURATIONS = words("pregnant preg gestation ago along postpartum post")
PAST = words("yesterday ago week month year monday tuesday wednesday thursday friday pta") | {
    "at that time"
}
# What a line about the scene, and not a patient, is likely to hold.
SCENE_WORDS = words("""
    ic command dispatch pio eoc ema lz media news press wind weather rain snow road traffic lane
    highway hwy channel radio hazmat leak leaking fuel diesel power utility tow wrecker sheriff
    coroner chief supplies backboard blanket tarp trailer generator lights perimeter briefing
    established notified extrication triage transport treatment staging fire alarm mutual dot
""")
CONTACTS = words("""
    notified notify contacted alerted aware informed updated told phone line number called calling
    answer answering liaison activated activating poll polled report
""")
POLICE = words("pd police cop deputy deputies trooper officer patrol sheriff enforcement cruiser")
CARS = words("pov car truck pickup van minivan suv auto vehicle")
# Tag colors and priorities that mean different things from one agency to the next.
UNKNOWN_CATEGORIES = frozenset(
    {"orange", "white", "blue", "purple", "pink", "priority", "urgent", "p0", "p4", "p5", "t4"}
)
# Real words that are one slip from a word of ours.
NOT_SLIPS = words("""
    back lack diver reused stag sage staring stating stated sating arrive below yell gray grain
    expire lease eased fused ending sending leaded laded lading loaned heeded cosed lose closet
    rolled rating rated paint mediate relayed delay minors miner manor greed decreased diseased
    transpire trains trial changer charged tagger ragged nagged drive derived rived marred refuse
    decline recline declare dropper lander landing inbounds outing routine rouge die read waking
    diet dried
    dies deal deaf dear diced dived signal singed signs sighed bed led fed rod wanted waned wating
    ting sated prior patent patience stable going gong moping mowing carving closer makes blacks
    block blank critical tanning taping thinning threw though tough plain planting
""")

CLINICAL = BODY_PARTS | INJURIES | (CONDITIONS - words("due because since after following lost"))
# What is done for a patient, or said of one.
CARE = words("""
    iv io tq tourniquet splint collar backboard board dressing bandage seal needle decompression
    oxygen o2 nrb bvm tube opa npa monitor ekg ecg saline fluid ns lr med meds medication fentanyl
    morphine ketamine txa epi narcan naloxone zofran aspirin albuterol insulin dose allergy allergic
    hx history ice pack sling blanket seatbelt belt airbag glasses hearing speaks spanish name
    walking walked driving home address insurance id crying upset scared anxious calm cold warm pale
    sweaty sensation feeling pulse pupil vision speech memory c spine cap refill decon questions
    exam assessment cpap bipap mentation
""")
DESCRIPTION = CLINICAL | CARE | OTHERS | CIRCUMSTANCES | COLORED_THINGS | APPEARANCES | STREETS
