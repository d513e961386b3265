"""The coordinate systems of the sweep, and the spellings of each."""
import re
from collections import Counter
from dataclasses import dataclass

from osgeo import osr

# GeoTools' methods that no EPSG system uses, by the ESRI systems that do.
BEYOND_EPSG = (53008, 53009, 54001, 54002, 54008, 54009, 54012, 54017, 54025, 54026, 54029, 54030, 54032, 54042, 54043,
               54052, 54074, 54075, 102005, 102016, 102031, 102034, 102035)
OF_EACH_KIND = 3
EVERY_NTH_DATUM = 2


def reference(text: str) -> osr.SpatialReference:
    srs = osr.SpatialReference()
    srs.SetFromUserInput(text)
    srs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return srs


@dataclass
class System:
    code: str
    method: str
    lon: float
    lat: float
    is_first_of_kind: bool

    def spellings(self) -> dict[str, str]:
        """The code, and each text that GDAL can write. Some systems also give a local grid that has no code."""
        found = {"code": self.code} if self.code.startswith("EPSG") else {}
        for name in ("GDAL", "ESRI"):
            try:
                found[name] = reference(self.code).ExportToWkt([f"FORMAT=WKT1_{name}"])
            except RuntimeError:
                continue
        if self.is_first_of_kind and "ESRI" in found:
            renamed = re.sub(r'^PROJCS\[".*?"', 'PROJCS["Local_Grid"', found["ESRI"])
            # PROJ ignores the false origin of a system that points south, though EPSG defines one.
            moved = re.sub(r'(?i)("false_easting",)([-\d.]+)', lambda old: f"{old[1]}{float(old[2]) + 7}", renamed)
            found["local"] = renamed if "South_Orientated" in renamed else moved
        return {name: text for name, text in found.items() if text}


def system(info: osr.CRSInfo, is_first_of_kind: bool) -> System:
    """The place is off the middle of the area of use, where an error of sign or axis could hide."""
    width = info.east_lon_degree - info.west_lon_degree + (360 if info.east_lon_degree < info.west_lon_degree else 0)
    lon = (info.west_lon_degree + 0.57 * width + 180) % 360 - 180
    lat = 0.42 * info.south_lat_degree + 0.58 * info.north_lat_degree
    code = f"{info.auth_name}:{info.code}"
    method = info.projection_method or reference(code).ExportToWkt(["FORMAT=WKT2"]).split('METHOD["')[1].split('"')[0]
    return System(code, method, lon, lat, is_first_of_kind)


def chosen(every: bool) -> list[System]:
    """A few of each combination of method, axes, unit and meridian, and then a spread of datums."""
    kinds: Counter[tuple[object, ...]] = Counter()
    datums: set[str] = set()
    systems = []
    for info in osr.GetCRSInfoListFromDatabase("EPSG"):
        if info.type != osr.OSR_CRS_TYPE_PROJECTED or info.deprecated:
            continue
        srs = reference(f"EPSG:{info.code}")
        if srs.GetAxesCount() != 2:
            continue
        axes = (srs.GetAxisOrientation(None, 0), srs.GetAxisOrientation(None, 1), *srs.GetDataAxisToSRSAxisMapping())
        base = srs.CloneGeogCS()
        kind = (info.projection_method, axes, srs.GetLinearUnitsName(), base.GetAttrValue("PRIMEM"))
        kinds[kind] += 1
        is_new_datum = base.GetName() not in datums
        datums.add(base.GetName())
        if every or kinds[kind] <= OF_EACH_KIND or (is_new_datum and len(datums) % EVERY_NTH_DATUM == 0):
            systems.append(system(info, kinds[kind] == 1))
    others = osr.GetCRSInfoListFromDatabase("ESRI")
    return systems + [system(info, False) for info in others if info.code in map(str, BEYOND_EPSG)]
