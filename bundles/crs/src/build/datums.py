"""Writes the bundle's tables of datum names and datum shifts from PROJ's database, whose path is the argument."""
import math
import re
import sqlite3
import sys
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

RESOURCES = Path(__file__).parents[1] / "main/resources/org/posterra/crs"
WGS84 = 6326
ARC_SECOND = math.radians(1 / 3600)
# EPSG's methods. Those of the second set turn the frame, and so have the opposite sign to a position vector's.
POSITION_VECTOR = {1031, 1033, 1035, 1037, 1053, 9603, 9606}
COORDINATE_FRAME = {1032, 1038, 1056, 9607, 9636}

NAMES = """
SELECT crs.code, datum.code, datum.name, alias.alt_name FROM geodetic_crs crs
JOIN geodetic_datum datum ON datum.auth_name = crs.datum_auth_name AND datum.code = crs.datum_code
LEFT JOIN alias_name alias ON alias.source = 'ESRI' AND alias.auth_name = 'EPSG' AND (
    alias.table_name = 'geodetic_datum' AND alias.code = datum.code
    OR alias.table_name = 'geodetic_crs' AND alias.code = crs.code)
WHERE crs.auth_name = 'EPSG' AND crs.type = 'geographic 2D' AND NOT crs.deprecated AND crs.name NOT LIKE '%(lon-lat)'
ORDER BY crs.code, alias.alt_name
"""
BETWEEN = """
JOIN geodetic_crs source ON source.auth_name = 'EPSG' AND source.code = t.source_crs_code
JOIN geodetic_crs target ON target.auth_name = 'EPSG' AND target.code = t.target_crs_code
"""
SHIFTS = f"""
SELECT source.datum_code, target.datum_code, t.*, west_lon, east_lon, south_lat, north_lat
FROM helmert_transformation t {BETWEEN}
JOIN usage ON object_table_name = 'helmert_transformation' AND object_auth_name = 'EPSG' AND object_code = t.code
JOIN extent ON extent.auth_name = extent_auth_name AND extent.code = extent_code
WHERE t.auth_name = 'EPSG' AND NOT t.deprecated AND t.code NOT IN (
    SELECT superseded_code FROM supersession WHERE superseded_table_name = 'helmert_transformation'
    AND replacement_table_name = 'helmert_transformation' AND same_source_target_crs)
ORDER BY t.code DESC
"""
MERIDIANS = f"""
SELECT source.datum_code, target.datum_code FROM other_transformation t {BETWEEN}
WHERE t.auth_name = 'EPSG' AND t.method_code = 9601 AND NOT t.deprecated
"""
OFFSETS = f"""
SELECT source.datum_code, param1_value * across.conv_factor, param2_value * along.conv_factor, t.accuracy, semi_major_axis,
    COALESCE(1 / inv_flattening, 1 - semi_minor_axis / semi_major_axis), west_lon, east_lon, south_lat, north_lat
FROM other_transformation t {BETWEEN}
JOIN geodetic_datum datum ON datum.auth_name = 'EPSG' AND datum.code = source.datum_code
JOIN ellipsoid ON ellipsoid.auth_name = 'EPSG' AND ellipsoid.code = ellipsoid_code AND ellipsoid.uom_code = 9001
JOIN unit_of_measure across ON across.auth_name = 'EPSG' AND across.code = param1_uom_code
JOIN unit_of_measure along ON along.auth_name = 'EPSG' AND along.code = param2_uom_code
JOIN usage ON object_table_name = 'other_transformation' AND object_auth_name = 'EPSG' AND object_code = t.code
JOIN extent ON extent.auth_name = extent_auth_name AND extent.code = extent_code
WHERE t.auth_name = 'EPSG' AND t.method_code = 9619 AND NOT t.deprecated AND target.datum_code = {WGS84}
"""


class Shift(NamedTuple):
    box: tuple[float, ...]
    accuracy: float
    parameters: tuple[float, ...]

    def reversed(self) -> "Shift":
        return self._replace(parameters=tuple(-value for value in self.parameters))

    def overlaps(self, other: "Shift") -> bool:
        (west, east, south, north), (left, right, bottom, top) = self.box, other.box
        across = (left - west) % 360 <= (east - west) % 360.001 or (west - left) % 360 <= (right - left) % 360.001
        return across and south <= top and bottom <= north

    def then(self, other: "Shift") -> "Shift":
        """Shifts are so small that they add."""
        return Shift(self.box, self.accuracy + other.accuracy, tuple(map(sum, zip(self.parameters, other.parameters))))


def position_vector(row: sqlite3.Row, units: dict[int, float]) -> tuple[float, ...]:
    """Metres, arc seconds and parts per million, about the centre of the earth."""

    def values(names: str, unit: str) -> list[float]:
        return [(row[name] or 0) * units.get(row[unit + "_uom_code"], 0) for name in names.split()]

    sign = -1 if row["method_code"] in COORDINATE_FRAME else 1
    rx, ry, rz = (sign * angle for angle in values("rx ry rz", "rotation"))
    (scale,) = values("scale_difference", "scale_difference")
    px, py, pz = values("px py pz", "pivot")
    at_pivot = (scale * px - rz * py + ry * pz, rz * px + scale * py - rx * pz, rx * py - ry * px + scale * pz)
    moves = (move - own for move, own in zip(values("tx ty tz", "translation"), at_pivot))
    return (*moves, rx / ARC_SECOND, ry / ARC_SECOND, rz / ARC_SECOND, scale * 1e6)


def geocentric(lon: float, lat: float, major: float, flattening: float) -> tuple[float, ...]:
    squared = flattening * (2 - flattening)
    radius = major / math.sqrt(1 - squared * math.sin(lat) ** 2)
    across = radius * math.cos(lat)
    return across * math.cos(lon), across * math.sin(lon), radius * (1 - squared) * math.sin(lat)


def translation(row: sqlite3.Row) -> Shift:
    """What moves the middle of a small region by given offsets of latitude and longitude."""
    _, north, east, accuracy, major, flattening, *box = row
    lon, lat = math.radians(box[0] + box[1]) / 2, math.radians(box[2] + box[3]) / 2
    before, after = geocentric(lon, lat, major, flattening), geocentric(lon + east, lat + north, 6378137, 1 / 298.257223563)
    return Shift(tuple(box), accuracy, (*(new - old for new, old in zip(after, before)), 0, 0, 0, 0))


def shifts_to_wgs84(database: sqlite3.Connection) -> dict[int, list[Shift]]:
    """Each datum's own shifts; failing any, those by way of another datum."""
    units = {row[0]: row[1] for row in database.execute("SELECT code, conv_factor FROM unit_of_measure WHERE auth_name = 'EPSG'")}
    links: dict[int, list[tuple[int, Shift]]] = defaultdict(list)
    for row in database.execute(SHIFTS):
        if row["method_code"] in POSITION_VECTOR | COORDINATE_FRAME:
            accuracy = 999 if row["accuracy"] is None else row["accuracy"]
            shift = Shift(tuple(row)[-4:], accuracy, position_vector(row, units))
            links[row[0]].append((row[1], shift))
            links[row[1]].append((row[0], shift.reversed()))
    for row in database.execute(OFFSETS):
        links[row[0]].append((WGS84, translation(row)))
    direct = {datum: [shift for to, shift in own if to == WGS84] for datum, own in links.items()}
    found = {
        datum: direct[datum]
        or [shift.then(last) for to, shift in own for last in direct[to] if shift.overlaps(last)]
        for datum, own in links.items()
    }
    # A datum that differs from another only in its prime meridian has that one's shifts.
    inherited: dict[int, list[Shift]] = defaultdict(list)
    for turned, on_greenwich in database.execute(MERIDIANS):
        inherited[turned] += found.get(on_greenwich, [])
    return found | {datum: shifts for datum, shifts in inherited.items() if shifts}


def key(name: str) -> str:
    return re.sub("^d_| ensemble$|[^a-z0-9]", "", name.lower())


def main() -> None:
    database = sqlite3.connect(f"file:{sys.argv[1]}?mode=ro", uri=True)
    database.row_factory = sqlite3.Row
    versions = {row[0]: row[1] for row in database.execute("SELECT key, value FROM metadata")}
    names: dict[int, dict[str, None]] = defaultdict(dict)
    datums = {}
    for code, datums[code], *spellings in database.execute(NAMES):
        names[code].update((key(name), None) for name in spellings if name)
    shifts = shifts_to_wgs84(database)

    def write(file: str, columns: str, lines: list[str]) -> None:
        source = (f"# Made by datums.py from IOGP's EPSG dataset {versions['EPSG.VERSION']} and Esri's names, as PROJ "
                  f"{versions['PROJ.VERSION']} holds them.")
        (RESOURCES / file).write_text("\n".join([source, "# The code of a geographic CRS, " + columns, *lines, ""]))

    write("datum-names.txt", "then the names of it and its datum.",
          [" ".join([str(code), *own]) for code, own in names.items()])
    write("datum-shifts.txt", "west, east, south, north, the accuracy in metres, then TOWGS84's seven parameters.",
          list(dict.fromkeys(
              " ".join(f"{round(value, 4) + 0:.9g}" for value in (code, *shift.box, shift.accuracy, *shift.parameters))
              for code, datum in datums.items() if datum != WGS84 for shift in shifts.get(datum, []))))


if __name__ == "__main__":
    main()
