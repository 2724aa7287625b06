"""The headings and words that the readers know. All are in lower case, without accents, spaces or signs."""

_AXIS_WORD = "coord|coords|coordinate|koordinate|koord|coordonnee|coordenada|pos|position|location"
_WHOSE = "customer|cust|client|kunde|kunden|cliente|node|stop|location|site|point"
_STOP = f"{_WHOSE}|order|delivery|dropoff|drop|destination|dest|address|shipto|geo|gps|wgs84"
_HOME = "depot|warehouse|hub|dc|lager|entrepot|almacen"
_ORIGIN = "store|restaurant|pickup|origin|start|source"
_NUMBER = "id|no|nr|num|number|nummer|numero|ref|reference|code"
_ORDER = (
    "order|delivery|parcel|package|shipment|consignment|tracking|invoice|job|task"
    "|auftrags?|bestell|sendungs?|commande|pedido"
)
_LAT, _LON = "lat|latitude", "lon|lng|long|longitude"
_OTHER_LAT = "latitud|latitudine|breitengrad|(?:geogr(?:a(?:f|ph)ische)?)?breite|breedtegraad"
_OTHER_LON = "longitud|longitudine|lae?ngengrad|(?:geogr(?:a(?:f|ph)ische)?)?lae?nge|lengtegraad"
_X, _Y = "x|easting|rechtswert|ostwert|abscisse|abscisa", "y|northing|hochwert|nordwert|ordonnee|ordenada"
_DEGREES, _LENGTH = "(?:deg|degrees|dd|wgs84)?", "(?:k?m|mi)?"
_OF = "(?:of|du|del?|des)?"
_MASS = "(?:in|en|total)?(?:k?gs?|kilos?|(?:kilo)?grams|lbs?|pounds)"
_TIME_UNIT = "(?:in)?(?:s|secs?|seconds|mins?|minutes|minuten|minutos|h|hrs?|hours)?"
_WINDOW = "(?:tw|(?:time|delivery)?(?:window|slot)|zeitfenster|creneau|ventana)"
DRONE, TRUCK = "(?:drone|uav|drohne|dron)", "(?:truck|van|lkw|camion)"


def _axis(names: str, owners: str, unit: str) -> str:
    return f"(?:{owners})(?:{_AXIS_WORD})?(?:{names})(?:{_AXIS_WORD})?{unit}"


def _coordinate(usual: str, others: str, unit: str) -> tuple[str, str, str]:
    return (
        _axis(usual, "customer|node|geo|gps|", unit),
        _axis(usual, _STOP, unit),
        f"{_axis(others, f'{_STOP}|', unit)}|(?:{usual}|{others}){_OF}(?:{_STOP})",
    )


def _depot_coordinate(names: str) -> tuple[str, str]:
    unit = _DEGREES + _LENGTH
    return f"{_axis(names, _HOME, unit)}|(?:{names})(?:{_HOME})", _axis(names, _ORIGIN, unit)


def _bound(plain: str, others: str, side: str) -> tuple[str, str, str]:
    event = "(?:start|arrival|delivery|service)?(?:time)?"
    of_window = f"(?:{_WINDOW}|time|deliver|delivery)(?:{plain}|{side})|(?:{side})(?:time|{_WINDOW})"
    return plain + event + _TIME_UNIT, f"(?:{others}|{of_window})(?:time|at)?{_TIME_UNIT}", side + _TIME_UNIT


# Each role's headings, without a unit in brackets. Where several columns fit, the earlier pattern wins.
TABLE_ROLES: dict[str, tuple[str, ...]] = {
    "id": (f"(?:{_WHOSE})?(?:id|no|nr|number)|identifier", f"(?:{_ORDER})(?:{_NUMBER})?|{_NUMBER}|[ug]uid"),
    "name": (f"(?:{_WHOSE})?name|{_WHOSE}|label", "nom|nombre|bezeichnung|title"),
    "x": _coordinate("x|easting", _X, _LENGTH),
    "y": _coordinate("y|northing", _Y, _LENGTH),
    "latitude": _coordinate(_LAT, f"{_OTHER_LAT}|[xy](?:{_LAT})|(?:{_LAT})[xy]", _DEGREES),
    "longitude": _coordinate(_LON, f"{_OTHER_LON}|[xy](?:{_LON})|(?:{_LON})[xy]", _DEGREES),
    "coordinates": (
        _axis(f"(?:{_LAT}|{_OTHER_LAT}|{_LON}|{_OTHER_LON}){{2}}|xy", f"{_STOP}|", _DEGREES),
        f"(?:{_STOP})?(?:{_AXIS_WORD}|koordinaten|standort|ubicacion|gps|point)s?(?:gps)?|geometry|geom|wkt"
        "|geopoint2d",
    ),
    "drone_eligible": (
        "(?:is)?(?:drone|uav)?eligib(?:le|ility)(?:fordrones?)?|(?:by|can)?drone(?:ok|allowed)?",
        f"(?:is|per|par|por)?{DRONE}n?(?:ok|able|capable|possible|deliverable|suitable|tauglich|erlaubt)?|canfly",
    ),
    "truck_only": (
        "(?:is)?(?:truckonly|onlytruck|(?:drone)?(?:in|not)eligible)|nodrone",
        f"{TRUCK}(?:only|required)|(?:needs|requires|mustuse|nur|solo){TRUCK}|tooheavy|nofly(?:zone)?",
    ),
    "weight": (
        "(?:parcel|package)?(?:weight|mass)(?:in)?(?:k?g|lbs?)?",
        "(?!max|min|.*limit).*(?:weight|wt|wgt|gewicht|poids|peso)"
        f"(?:total|{_OF}(?:{_ORDER}|colis|paquete))?(?:{_MASS})?",
        f"(?:{_ORDER}|total|payload)?(?:kg|kilos|lbs?)|(?:demand[ea]?|bedarf|load|masse)(?:{_MASS})?",
    ),
    "depot": ("(?:is)?depot", f"(?:is)?(?:{_HOME})|depotflag"),
    "type": (f"(?:{_WHOSE})?(?:type|kind|role)", f"(?:{_WHOSE}|place)?(?:typ|art|tipo|category|class)"),
    "earliest": _bound(
        "earliest",
        "ready|opens?|opening|notbefore|frue?hestens|auplustot",
        "(?:start|begin|from|open|early|after|von|ab|debut|desde|inicio)",
    ),
    "latest": _bound(
        "latest",
        "due(?:date|by)?|deadline|closes?|closing|notafter|spae?testens|auplustard",
        "(?:end|to|until|close|late|before|by|bis|ende|fin|hasta)",
    ),
    "window": (_WINDOW + _TIME_UNIT,),
    "service": (
        f"(?:truck)?service(?:time|duration)?{_TIME_UNIT}",
        f"(?:(?:stop|dwell|unload|unloading|handling|visit)(?:time|duration|(?=min|sec))|dwell|servicezeit"
        f"|standzeit|(?:duree|temps|tiempo)(?:de)?servic(?:e|io)){_TIME_UNIT}",
        f"(?:duration|dauer|duree|duracion){_TIME_UNIT}",
    ),
    "depot_x": _depot_coordinate(_X),
    "depot_y": _depot_coordinate(_Y),
    "depot_latitude": _depot_coordinate(f"{_LAT}|{_OTHER_LAT}"),
    "depot_longitude": _depot_coordinate(f"{_LON}|{_OTHER_LON}"),
}
# Any other column of this kind may name the rows, where the usual ones repeat themselves.
ID_ENDINGS = frozenset(_NUMBER.split("|")) - {"code", "number", "no", "nr", "num", "nummer", "numero"}

_END = f"(?:{_WHOSE}|place|zone|loc)?(?:id|oid|no|nr|name|index|idx|code)?[ij]?"
_TRIP = "(?:total|travel|truck|driving|drive|trip|road|route|car)*"
PAIR_ROLES: dict[str, tuple[str, ...]] = {
    "from": (
        "(?:from|origin|source)(?:id)?",
        f"(?:from|origin|orig|source|src|start|input|von|de|depart|origine?|origen|desde){_END}|(?:id|node)from|i|o|u"
        f"|(?:{_WHOSE}|id)1",
    ),
    "to": (
        "(?:to|destination|dest|target)(?:id)?",
        f"(?:to|destination|dest|dst|target|end|nach|ziel|vers|arrivee|destino|hasta){_END}|(?:id|node)to|j|d|v"
        f"|(?:{_WHOSE}|id)2",
    ),
    "time": (
        f"(?:travel|truck|driving)?(?:time|duration|(?=sec|min|hour)){_TIME_UNIT}",
        f"{_TRIP}(?:time|duration|tt|(?:fahr|reise)?(?:zeit|dauer)|duree|temps|tiempo|duracion|(?=sec|min|hour))"
        f"(?:p50|value)?{_TIME_UNIT}",
    ),
    "distance": (
        f"{_TRIP}(?:distance|dist|length|entfernung|distanz|strecke|distancia|(?=km|kilo|met|mile))(?:in)?"
        "(?:k?m|(?:kilo)?met(?:er|re)s|mi|miles)?",
    ),
}
ROLE_ALIASES = {
    "lat": "latitude",
    "lon": "longitude",
    "lng": "longitude",
    "eligible": "drone_eligible",
    "demand": "weight",
    "origin": "from",
    "destination": "to",
}


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _units(**spellings: str) -> dict[str, str]:
    return {word: unit for unit, text in spellings.items() for word in (unit, *text.split())}


YES = _set("1 yes y true t oui vrai ja wahr waar si sim verdadero vero")
NO = _set("0 no n false f non faux nein falsch nee onwaar nao falso")
TOTALS = _set("total totals grandtotal subtotal sum summe gesamt average mean")
# What a cell may say of who serves a customer.
MAY_FLY = _set(
    "drone drones uav drohne dron air aerial both any either eligible droneeligible droneok droneallowed "
    "droneonly truckordrone droneortruck truckdrone dronetruck truckanddrone beide"
)
MUST_DRIVE = _set(
    "truck trucks van lkw camion road ground truckonly onlytruck vanonly nodrone ineligible noteligible"
)
# The words of a heading such as "flag (0 = can fly, 1 = too heavy)".
FLYING = _set("drone drones uav drohne dron fly flyable eligible light")
DRIVING = _set("truck trucks van lkw camion heavy ineligible")
AGREEING = YES | _set("ok allowed possible")
DENYING = NO | _set("not cannot never forbidden banned excluded inverted reversed nicht kein keine pas")
# Pairs of types that may say who a drone can serve, and may as well mean something else.
HINTING_TYPES = tuple(map(_set, ("d t", "light heavy", "air road", "air ground", "aerial ground")))
ABOUT_DRONES = r"dron|drohn|uav|elig|ellig|^flag$|^(can)?fly"
DEPOT_WORDS = _set(
    "depot warehouse hub dc distributioncenter distributioncentre fulfillmentcenter fulfilmentcentre "
    "lager zentrallager entrepot almacen deposito magazzino magazijn"
)
# These say "depot" as a type, or in the first row, but might be a customer's name elsewhere.
DEPOT_TYPES = _set("base hq start origin source dep wh")
START_WORDS = DEPOT_TYPES | _set("home d w")
TIME_UNITS = _units(
    seconds="s sec secs second sekunden secondes segundos",
    minutes="min mins minute minuten minutos",
    hours="h hr hrs hour std stunden heures horas",
)
LENGTH_UNITS = _units(km="kilometres kilometers kilometer", metres="m meters meter metros", miles="mi")
# Units only beside a word such as time or distance.
UNSURE_UNITS = _set("s h m mi hr std second minute hour")
TIME_WORDS = _set("time times duration durations zeit fahrzeit dauer duree temps tiempo")
DISTANCE_WORDS = _set("distance distances dist entfernung entfernungen distanz distancia distancias")
DEGREE_WORDS = _set("deg degree degrees dd wgs84 wgs 4326 grad degres grados")
# What a matrix holds where it has no time.
NO_VALUE = (
    "",
    "-",
    "--",
    "\N{EN DASH}",
    "\N{EM DASH}",
    "x",
    "X",
    "NA",
    "N/A",
    "n/a",
    "#N/A",
    "null",
    "NULL",
    "None",
)

_COUNT = "(?:num|number|no|nr|nb|n|anzahl|nombre|numero)?(?:of|de)?(?:{})(?:count|number|available)?"
# The names of the settings that a file may state, by the option that each stands for.
SETTINGS = {
    "trucks": _COUNT.format(f"{TRUCK}e?s|lkw|{TRUCK}(?=count|number)"),
    "drones": _COUNT.format(f"{DRONE}(?:s|n|es)|{DRONE}(?=count|number)"),
    "truck_speed": f"{TRUCK}s?speed|speed(?:of)?{TRUCK}s?",
    "drone_speed": f"{DRONE}s?speed|speed(?:of)?{DRONE}s?",
    "payload": f"(?:max)?{DRONE}?payload|{DRONE}cap(?:acity)?",
    "drone_range": f"(?:max)?{DRONE}range",
}
FLEET_WORDS = _set(
    "trucks drones vans uavs vehicles fleet drohnen lkw fahrzeuge camions "
    "speed payload capacity endurance range"
)
