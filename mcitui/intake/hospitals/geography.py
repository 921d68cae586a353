"""States, counties and distances, for choosing the hospitals of one area."""

import math
import re
from typing import NamedTuple

from mcitui.common.errors import InputError
from mcitui.common.text import clean, normalize_name

_EARTH_RADIUS = 3958.8  # miles
_STATES = """
    AL Alabama, AK Alaska, AS American Samoa, AZ Arizona, AR Arkansas, CA California, CO Colorado,
    CT Connecticut, DE Delaware, DC District of Columbia, FL Florida, GA Georgia, GU Guam,
    HI Hawaii, ID Idaho, IL Illinois, IN Indiana, IA Iowa, KS Kansas, KY Kentucky, LA Louisiana,
    ME Maine, MD Maryland, MA Massachusetts, MI Michigan, MN Minnesota, MS Mississippi,
    MO Missouri, MT Montana, NE Nebraska, NV Nevada, NH New Hampshire, NJ New Jersey,
    NM New Mexico, NY New York, NC North Carolina, ND North Dakota, MP Northern Mariana Islands,
    OH Ohio, OK Oklahoma, OR Oregon, PA Pennsylvania, PR Puerto Rico, RI Rhode Island,
    SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, VT Vermont,
    VI Virgin Islands, VA Virginia, WA Washington, WV West Virginia, WI Wisconsin, WY Wyoming
"""
_POSTAL_CODES = {state[2:]: state[:2] for state in map(normalize_name, _STATES.split(","))}


class Point(NamedTuple):
    latitude: float
    longitude: float


def state_key(name: str) -> str:
    return _POSTAL_CODES.get(normalize_name(name), normalize_name(name))


def county_key(name: str) -> str:
    return normalize_name(re.sub(r"\s+(county|co\.?|parish)\s*$", "", name, flags=re.I))


def point(latitude: str, longitude: str) -> Point:
    return Point(_degrees(latitude, "latitude", 90), _degrees(longitude, "longitude", 180))


def miles_between(here: Point, there: Point) -> float:
    """Along the great circle, by the haversine formula."""
    lat1, lon1, lat2, lon2 = map(math.radians, (*here, *there))
    across = math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    haversine = math.sin((lat2 - lat1) / 2) ** 2 + across
    return 2 * _EARTH_RADIUS * math.asin(min(1, math.sqrt(haversine)))


def _degrees(text: str, name: str, most: int) -> float:
    number = text.strip().replace(",", ".").replace("\N{MINUS SIGN}", "-")
    if re.fullmatch(r"[+-]?[0-9]{1,3}(\.[0-9]*)?", number) and abs(float(number)) <= most:
        return float(number)
    raise InputError(f'"{clean(text)}" is not a {name} in decimal degrees.', field=name)
