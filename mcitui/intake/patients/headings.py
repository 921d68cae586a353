"""The headings that agencies and hospitals put over a list of patients."""

from mcitui.intake.layout.headings import Headings

PATIENT_HEADINGS = Headings(
    usual={
        "tag": "tags,triage tag,tag id,triage tag id,mettag,smart tag,tracking,barcode,"
        "tracking id,triage id,disaster id,mci id,tag barcode,triage tag barcode",
        "category": "cat,triage,triage category,priority,triage priority,color,colour,triage color,"
        "triage colour,tag color,tag colour,triage status,pri,prio,clr,triage cat,color code,"
        "triage code,start,start triage,salt,salt triage,start category,salt category,triage class",
        "initial": "initial triage,primary triage,first triage,1st triage,triage 1,original triage,"
        "initial category,initial color,initial priority,initial triage category,scene triage",
        "retriage": "re-triage,re-triaged,secondary triage,second triage,2nd triage,triage 2,"
        "final triage,current triage,updated triage,retriage category,retriage color,"
        "final category,current category,current priority,current color,upgraded,upgraded to",
        "age": "age/sex,age/gender,age in years,age years,age yrs,approx age,est age,yrs,years",
        "age-months": "age in months,age mos,age mo,months,mos",
        "age-weeks": "age in weeks,age wks",
        "age-days": "age in days",
        "age-unit": "age units,age type,age uom",
        "dob": "age/dob,age or dob,date of birth,birth date,born,birthday,date birth",
        "sex": "gender,m/f,sex/gender,birth sex,sx",
        "complaint": "chief complaint,complaint/comments,cc,c/c,injury,injuries,injury/illness,inj,"
        "injury type,nature of injury,reason for visit,visit reason,diagnosis,dx,"
        "primary impression,chief complaint/injury,presenting complaint,stated complaint",
        "name": "full name,last first,name last first",
        "first-name": "first,given name,fname",
        "last-name": "last,surname,family name,lname",
        "unit": "unit id,transporting unit,transport unit,transport unit/agency,ambulance,amb,"
        "ambulance id,medic unit,transported by,ambo,medic,rig,squad,vehicle,veh,call sign,"
        "unit name,transport vehicle,ambulance unit,unit/agency",
        "destination": "dest,hospital,destination hospital,receiving hospital,facility,"
        "receiving facility,transported to,taken to,sent to,hosp,hosp name,hospital name,"
        "dest hosp,dest hospital,rec hosp,receiving hosp,fac,destination facility,facility name,"
        "destination name,transport destination,transport to,going to",
        "left": "time left,time left scene,left scene,time enroute,enroute,time en route,departed,"
        "time departed,departure,departure time,time out,transport time,time transported,dep,"
        "time lv,"
        "dep time,depart,depart time,departed scene,depart scene,off scene,time off scene,"
        "departure date/time,transported",
        "arrived": "arrival,arrival time,time arrived,arrived at,time in,arr,arr time,"
        "arrival dt tm,arr dt tm,"
        "arrival date/time,arrived date/time,arr date/time,arrival dttm,received,time received,"
        "here,checked in,check in,check in time,checkin date/time,registered,reg time,"
        "registration time,reg date/time,present,at hospital,hospital arrival,arrived at hospital,"
        "hospital arrival time,arrival confirmed,confirmed,toa,time at hospital,door time",
        "tallied": "time triaged,triage time,time tagged,tag time,triage date/time",
        "eta": "expected,expected arrival,expected time,estimated arrival,estimated arrival time,"
        "expected arrival time,eta min,due,est arrival,est arrival time",
        "date": "incident date,arrival date,transport date,departure date,triage date,arr date",
        "status": "transport status,arrival status,tracking status,location/status",
        "disposition": "dispo,disp,disposition/time,outcome,discharge disposition",
        "release": "",
        "triage-history": "",
        "ride-history": "",
        "notes": "note,comments,comment,remarks,notes/comments",
        "other-tags": "other tag,old tag,previous tag",
        "family": "",
        "band": "wristband,tracking band,wi trac,wi trac band",
        "flags": "",
        "drill": "",
    },
    hints={
        "tag": "tag tags id barcode patient pt victim casualty",
        "category": "triage* categor* colo* priorit* severity class* condition code",
        "name": "name patient pt victim casualty who person",
        "age": "age",
        "dob": "dob birth*",
        "sex": "sex gender",
        "destination": "hosp* dest* facility to transport* where",
        "unit": "unit ambulance amb medic transport* via vehicle",
        "arrived": "arriv* arr receiv* rcvd",
        "left": "depart* left time",
        "status": "status",
        "disposition": "dispo*",
        "complaint": "complaint* injur*",
        "notes": "note* comment* remark*",
    },
    fillers="patient patients pt pat victim casualty s number no nr num of the field ed er ems mci "
    "disaster legal current",
    unrelated="kin nok contact guardian parent spouse mother father hair eye eyes skin shirt "
    "clothing race physician doctor md provider attending nurse rn crew driver officer by initials "
    "mrn record account acct csn fin encounter visit ssn insurance phone zip address room bed zone "
    "area seat mode means method notified procedure procedures preferred requested nearest "
    "acuity esi ctas level gcs pulse bp hr rr weight row line seq los",
)

# An emergency department's own scale runs from 1 to 5, and its 2 is not yellow.
SCALE_WORDS = frozenset({"acuity", "esi", "ctas", "level"})
# Only a hospital's record system has these columns.
HOSPITAL_WORDS = frozenset({"mrn", "esi", "csn", "fin", "attending", "encounter", "medical record"})
