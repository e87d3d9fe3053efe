"""The names that columns go by, in many languages. Patterns match `text.words`: lower case, no accents."""

# Whole names, once their units are gone.
NAMES = {
    "ghi": "ghi|gh|ghor|glob ?hor|global( horizontal( irradiance| radiation)?)?|allsky sfc sw dwn|iswr|kdown|"
    "sw ?(d|down|dn|in|gdn)|srad|slr[kt]?|rsds|ssrd|radn|sol(ar)? ?rad|glo(bl?)? ?rad|g gh|h gh|gsr",
    "dhi": "dhi|diff?( ?rad| ?hor)?|gd|diffuse( horizontal( irradiance| radiation)?)?|allsky sfc sw diff|"
    "sw dif|g dh|h dh",
    "dni": "dni|bni|gbn|gb n|direct normal|allsky sfc sw dni|beam ?nor|g bn|h bn",
    "bhi": "bhi|beam ?hor|fdir",
    "beam": "direct|beam|dir ?rad",
    "sunshine": "sunshine|sun|sun ?hours|sun ?hrs|sunh|ssd|tsun|sun shine|sunshine duration|bssh?",
    "temp_air": "temp air|air temp(erature)?|temp(erature)?|t|ta|tair|t ?amb|t ?mean|t ?avg|tave|airtc|"
    "air ?tc?|t2m|tmed|tmoy|temp (out|inst)|out temp|dbt",
    "temp_max": "(air ?)?t(e?mp)? ?(air ?)?max|tx|tmm?x|t2m max|max ?t(e?m?p)?|tasmax|t maxi",
    "temp_min": "(air ?)?t(e?mp)? ?(air ?)?min|tn|tmm?n|t2m min|min ?t(e?m?p)?|tasmin|t mini",
    "relative_humidity": "relative humidity|rh|rhum|rh2m|humidity|rel hum|out hum|hurs",
    "cloud": "cloud|tot ?cld|cloud amt|tcc",
    "rain": "rain|pre?cp|rrr?|ppt|pcp|prec|prectot(corr)?",
    "albedo": "albedo|surface albedo|allsky srf alb",
}
# Names that as often mean something else: soil heat flux, soil water, a day's rain.
WEAK_NAMES = {"ghi": "g|sw|rs"}

NOT_VALUES = (
    r"\b(flags?|flg|unc|qc|qa|qf|qn|quality|std|stdev|sd|source|uncert\w*|code|type|status|count|err\w*|units?|"
    r"tipo|codigo|qualit\w*|kvalitet|attributes?|homogeneity)\b|"
    r"(?<!sunshine )(?<!sun )\btime\b|品質|均質|現象なし"
)
FORECAST = r"forecast|\b(nwp|fcst)\b"
EXTREME = r"\b(max\w*|min|minim\w*|most|peak|hi|high\w*|low\w*)\b|最[大小高低]|최[대소고저]"
_SLOPED = r"tilt|inclin|geneigt|hellend|傾斜|倾斜|斜面|경사|наклон|\b(g?poai?|gti|gii|globinc)\b"
TILTED = (
    rf"{_SLOPED}|slope|modul|[ck]olle[ck]tor|verti[ck]al|facade|fassade|"
    r"\b(inc|eff|array|wall|roof|rear|south|sud|north|east|west|panel|pv)\b"
)
# These tell only against global: diffuse and beam are measured on trackers too.
ON_A_PLANE = r"^(?!.*(oriz|\bghi\b)).*(track|global normal|\b(gni|plane|plano|piano)\b)|^gi\b"
_CLEAR = (
    r"clear|clr|csky|cloudless|despejado|ciel clair|sereno|ceu (claro|limpo)|wolkenlos|晴空|"
    r"th?eor[ei]|poten[tcz]i[ae]l|possible|moglich|\b(ghics?|ssrdc|rsdscs)\b"
)
_NET = (
    r"bilanz|balance|\bsaldo|liquida|absorb|баланс|净辐射|純放射|순복사|"
    r"\b(net(?!w|h)\w*|swnet|rnet|nr(?= [km]?[wj])|nrad|rn|ssr|rsns)\b"
)
_LONG_WAVE = (
    r"long ?wave|infrar|langwell|langgolv|onda (larga|longa|lunga)|gegenstrahl|warmestrahl|ausstrahl|"
    r"pyrgeo|[长長]波"
)
_REFLECTED = r"refle[cjktx]|rifless|反射"
_ONE_BAND = r"[pf]h?otos[iy]nt|ultraviol|quantum|visible|光合|紫外|\b(uv\w*|ppfd|nir)\b"
# What an array delivers, unless the name also speaks of light or of an area.
_YIELD = (
    r"^(?!.*(m ?2|\bsq|rad|strahl|glob|ghi)).*"
    r"(power|generat|produ[ckz]|yield|ertrag|leistung|inverter|current|charg|\b[ad]c\b)|"
    r"^(solar|sun)( energy)? [km]?wh?$"
)
# Words that are sure enough to overrule a name, from its legend or from the row beside it.
NEVER_LEVEL = rf"^(?!.*(oriz|\b(0|zero|no)\b)).*({_SLOPED})"
NEVER_GLOBAL = rf"{NEVER_LEVEL}|{_CLEAR}|{_NET}|{_LONG_WAVE}|{_REFLECTED}|{_ONE_BAND}"
NEVER_AIR = r"^(soil|ground|grass|water|module|panel|dew|wet|inside|boden|suelo)"
OTHER_LIGHT = (
    r"extra|shaded|soiled|effective|thermal|terrestrial|atmosph|photo|zenith|azimuth|elevation|height|volt|"
    rf"model|estimat|{FORECAST}|\btemp|\b(il)?lum|\b(toa|etrn?|top|ra|rso|par|ir|lw\w*|up\w*|out|outgoing|cs|"
    r"pot|index|ratio|fraction|kt|angle|lux|heat|mv)\b|"
    rf"{_CLEAR}|{_NET}|{_LONG_WAVE}|{_REFLECTED}|{_ONE_BAND}|{_YIELD}|{TILTED}|{EXTREME}"
)
EVAPORATION = (
    r"evap|transpir|hargreaves|penman|makkink|verdunst|verdamp|latent|"
    r"\b(et ?[0oprs]?|et ?(ref|grass|alfalfa)|pet|etos|ev)\b"
)
BEAM = r"direct\b|direct[aeo]|direkt|direta|diretta|beam|\b(bhi|dni|bni)\b|直達|直接|прям"
RADIATION = (
    r"irrad|irraggia|radia[tczs]|insolation|strahlung|stral(ing|ning)|rayonnement|short ?wave|p[yi]rano|"
    r"promieniowanie|zareni|ziarenie|sateily|sugarzas|sevanje|zracenje|radyasyon|is[iı]n[iı]m|buc xa|"
    r"радиаци|радіаці|излучени|ακτινοβολ|اشعاع|日射|辐射|輻射|辐照|일사|"
    r"(solar|sol|sun) ?(rad|irr|exposure|flux)|\brad (sol|glob)|^solar( \d)?$"
)
_SUNSHINE = (
    r"sunshine|sun ?(hours|dur)|hours of sun|sonnenschein|sonnenstunden|zonneschijn|ensoleillement|"
    r"duree d insolation|insolac|brillo solar|brilho solar|heliofan|eliofania|soleggiamento|horas de sol|"
    r"solskenstid|solskinn?|auringonpaiste|uslonecznienie|slunecni svit|napfenytartam|guneslenme|"
    r"trajanje sonca|sijanja sunca|insolacij|stralucir|gio nang|ความยาวนานแสง|"
    r"penyinaran|сияни|ηλιοφαν|日照|일조"
)
_TEMPERATURE = (
    r"\btemp\b|temperat|dry ?bulb|lampotila|teplota|homerseklet|s[iı]cakl|suhu|"
    r"температур|[気气氣][温溫]|기온"
)
_OTHER_TEMPERATURE = (
    r"dew|orvalho|rocio|rosee|taupunkt|wet|soil|suelo|solo\b|\bsol\b|boden|ground|grass|skin|surface|water|"
    r"sea\b|\bice|module|panel|cell|logger|sensor|batt|intern|inside|indoor|\bin temp|apparent|feels|"
    r"\babs|\bcr\d|\bcm\b|\bch?[mp]+\d|range|pv\b|地温|지중|露点"
)
_AIR = (
    r"\b(air|ar|aire|aria|amb\w*|bulb|outdoor|outside|out|mean|av[eg]\w*|med\w*|2 ?m\w*)\b|"
    r"luft|lucht|ilman|vzduch|zraka|powietrz|hava|udara|воздух|[気气氣][温溫]|기온"
)
_HIGHEST, _LOWEST = r"\b(max|maks|hi\b|high)|最高|최고|макс", r"\b(min|low)|最低|최저|мин"
_RAIN = (
    r"(?<![gt])(?<!ter)rain|precip(?!itable)|niederschlag|neerslag|lluvia|chuva|pluie|pluvi|pioggia|"
    r"nederbord|nedbør|opad|sraz[ke]|zrazk|\bsade|padavin|oborin|csapadek|luong mua|βροχ|"
    r"yag[iı]s|curah hujan|осадк|降水|雨量|강수"
)
_NOT_RAIN = (
    r"duration|dauer|int\b|intens|rate|days|tage\b|\b(dias|jours|giorni)\b|prob|cum|lprecip|quantity|"
    rf"cover|{EXTREME}"
)
_HUMIDITY = r"humid|humed|umid|feuchte|vochtig|fuktig|влажност|[湿溼濕]度|습도|\brh\b"
_NOT_GLOBAL = rf"{OTHER_LIGHT}|{EVAPORATION}|{ON_A_PLANE}|normal|{BEAM}"

# In order of trial: the meaning, words that name it, words that rule it out, and a rank (lowest wins).
RULES = (
    ("sunshine", _SUNSHINE, f"possible|potential|{EXTREME}", 1),
    ("dhi", r"diffus|dif+uu?[sz]|\bdhi\b|himmelsstrahl|散乱|散射|рассеян", OTHER_LIGHT, 1),
    ("dni", rf"\b[db]ni\b|({BEAM}).*normal|normal.*({BEAM})", OTHER_LIGHT, 1),
    ("bhi", rf"\bbhi\b|({BEAM}).*horiz|horiz.*({BEAM})", OTHER_LIGHT, 1),
    ("beam", BEAM, rf"{OTHER_LIGHT}|wind", 1),
    ("ghi", r"glob(aa?l|\b)|\bghi\b|全天空?日射|总辐射|總輻射|суммарн", _NOT_GLOBAL, 1),
    ("ghi", RADIATION, _NOT_GLOBAL, 2),
    ("ghi", r"solar ?energy", _NOT_GLOBAL, 3),
    ("temp_max", rf"(?=.*({_TEMPERATURE})).*({_HIGHEST})", _OTHER_TEMPERATURE, 1),
    ("temp_min", rf"(?=.*({_TEMPERATURE})).*({_LOWEST})", _OTHER_TEMPERATURE, 1),
    ("temp_max", r"\b(maxte?mp|te?mpmax|tmax)\b", _OTHER_TEMPERATURE, 2),
    ("temp_min", r"\b(minte?mp|te?mpmin|tmin)\b", _OTHER_TEMPERATURE, 2),
    ("temp_air", rf"(?=.*({_TEMPERATURE})).*({_AIR})", _OTHER_TEMPERATURE, 1),
    ("temp_air", rf"^({_TEMPERATURE})\w*$", _OTHER_TEMPERATURE, 2),
    ("relative_humidity", _HUMIDITY, f"specific|absol|soil|ratio|humidex|inside|indoor|{EXTREME}", 1),
    ("rain", _RAIN, _NOT_RAIN, 1),
    (
        "cloud",
        r"cloud(?!less)|oblacnos|zachmurz|облачн|bewolk|nubos|nebulos|sky cover|雲量|云量|운량",
        f"base|height|opa|optical|{EXTREME}",
        1,
    ),
    ("albedo", "albedo", f"scatter|{EXTREME}", 1),
)

# Quantities that solarkit has no use for.
NOT_NEEDED = (
    r"wind|\bvento?\b|viento|gust|\b(ws|wd|wspd|wdir|u2|vp|vpd|vap|stn|id|no|record|batt\w*|power|zen|tobs)\b|"
    r"press|\bpres\b|presion|druck|baro|dew|snow|schnee|neige|soil|visib|station|\b(lat|lon|long|latitude|longitude)\b|"
    rf"altitude|elevation|azimuth|zenith|\bname\b|co2|ozone|aerosol|day ?l(ength)?\b|irrigat|風|风|풍|"
    rf"{_TEMPERATURE}|{_HUMIDITY}|{_RAIN}|cloud|{EVAPORATION}|{NOT_VALUES}"
)
# Units that no radiation has.
FOREIGN_UNIT = r"[(\[] *(mm\b|inch|°|deg|%|m/s|km/h|[hk]pa|mb|[uµμ]?mol|k?lu?x|(in|[ocf]{1,2}|m?v|a)[)\]])"
# Scraps that are name enough beside a unit of radiation.
WITH_A_UNIT = {"dhi": r"\bdiff?\b", "beam": r"\bdir\b", "ghi": r"\bglo\b"}
# Scraps that suggest radiation, or only the sun. With the sun's test, one is enough to use a column.
SUGGESTS_RADIATION = (
    r"(?<![gt])rad(?!ar|io|ius)|\birr|glo|ghi|\bpyr|stra?h?l|\b(sw|sr|srd|rg|gr|gs|rsol|igh)\b"
)
SUGGESTS_SUN = r"\b(sun|sol|sonne|zon|sonc|sunc|ss\b|slon|slun|inso?l?\b|helio|aurin)|солн|太阳|太陽|태양"
# Signs of a PV plant, whose one sensor usually lies in the plane of its array.
PLANT = r"inverter|modul|wechselrichter|inversor|onduleur|\b(pv|[ad]c|[piu] ?[ad]c|string)\b"
LEVEL = r"glob|oriz|\b(gh|ghi|hor)\b|全天|水平|수평"
MEAN = r"\b(mean|av[eg]\w*|med\w*|moy\w*|mittel\w*|normal)\b|平均|평균|сред"
# Rain and melted snow together. Beside it, a column called rain is the liquid part alone.
PRECIPITATION = r"(total )?precip(itation)?( (sum|total|amount))?( (mm|in|inch|inches))?"
# A column that says how many hours its row covers.
PERIOD = r"(ob )?hours? count|period( hours| h)?|(ob |obs )?(duration|interval) (hours|hrs|h)"
# A column whose name says nothing, so that the table's title must.
GENERIC = r"([^ -~]+ )?(values?|valor(es)?|valeur|valore|wert|waarde|varde|data)"
