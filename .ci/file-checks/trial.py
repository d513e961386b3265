"""One command on files in one spelling of one system, and GDAL's verdict on where its outputs lie.

The true surface is the distance from a point off the middle of the sites, so a shift, a turn or a mirroring changes it
by about as many metres as it moves it. The model gets it as a covariate raster, which must be read in the right place.
"""
import math
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, ogr, osr

from systems import System, reference

CELL = 50
HALF_SIDE = 600
APEX = (170, -260)
RASTER_CELLS = 200
METRES_PER_DEGREE = 111_200
Points = NDArray[np.float64]


def moved(points: Points, source: osr.SpatialReference, target: osr.SpatialReference) -> Points:
    found = np.array(osr.CoordinateTransformation(source, target).TransformPoints(points))[:, :2]
    if not np.isfinite(found).all():
        raise RuntimeError("PROJ cannot transform the points")
    return found


def centres(raster: gdal.Dataset, stride: int) -> Points:
    left, width, _, top, _, height = raster.GetGeoTransform()
    rows, columns = np.mgrid[0:raster.RasterYSize:stride, 0:raster.RasterXSize:stride] + 0.5
    return np.column_stack([left + columns.ravel() * width, top + rows.ravel() * height])


class Ground:
    """The sites of a system, in its longitude and latitude and in metres east and north of their middle."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.base = reference(system.code).CloneGeogCS()
        self.base.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        self.unit = math.degrees(self.base.GetAngularUnits())
        meridian = float(self.base.GetAttrValue("PRIMEM", 1) or 0)
        self.middle = np.array([(system.lon - meridian + 180) % 360 - 180, system.lat]) / self.unit
        self.scale = METRES_PER_DEGREE * self.unit * np.array([math.cos(math.radians(system.lat)), 1])
        steps = np.linspace(-HALF_SIDE, HALF_SIDE, 4)
        self.metres = np.array([(east, north) for east in steps for north in steps])
        self.sites = self.middle + self.metres / self.scale

    def in_metres(self, points: Points, srs: osr.SpatialReference) -> Points:
        return (moved(points, srs, self.base) - self.middle) * self.scale

    def lon_lat(self) -> osr.SpatialReference:
        """WGS 84, which tests the datum shift, unless PROJ itself knows none for the place."""
        options = osr.CoordinateTransformationOptions()
        options.SetBallparkAllowed(False)
        wgs84 = reference("EPSG:4326")
        try:
            strict = np.array(osr.CoordinateTransformation(self.base, wgs84, options).TransformPoints(self.sites))
        except (RuntimeError, TypeError):
            return self.base
        return wgs84 if np.allclose(strict[:, :2], moved(self.sites, self.base, wgs84), rtol=0, atol=1e-6) else self.base


def truth(metres: Points) -> Points:
    return np.hypot(*(metres - APEX).T)


class Trial:
    def __init__(self, ground: Ground, spelling: str, text: str, folder: Path, layer_format: str) -> None:
        self.ground, self.spelling, self.text, self.folder, self.layer_format = ground, spelling, text, folder, layer_format
        self.srs = reference(text if spelling == "local" else ground.system.code)

    def prepare(self, lon_lat: osr.SpatialReference) -> None:
        self.folder.mkdir()
        try:
            points = moved(self.ground.sites, self.ground.base, self.srs)
            # PROJ leaves out the turn of this method, so the two agree only within the system itself.
            own = self.spelling in ("code", "local") or "Belgium" in self.ground.system.method
            # Programs disagree on the unit of a GeoTIFF's projection in grads, so Posterra refuses one that has no code.
            own &= self.spelling != "local" or math.isclose(self.ground.unit, 1)
            self.write_raster(self.srs if own else lon_lat)
        except (RuntimeError, TypeError):
            # PROJ cannot compute the method either. With no truth to compare with, only a refusal passes.
            points = self.ground.metres + 10_000
            self.write_raster(reference("EPSG:4326"))
        values = truth(self.ground.metres) + np.resize([0.5, -0.5, 0], len(points))
        words = ["surface", *self.write_sites(points, values), "--formula", "z ~ cone", "--family", "gaussian"]
        words += ["--method", "laplace", "--covariate", f"cone={self.folder}/cone.tif", "--cell-size", str(CELL)]
        words += ["--format", self.layer_format, "--out", f"{self.folder}/out"]
        (self.folder / "words").write_text("\n".join(words))

    def write_sites(self, points: Points, values: Points) -> list[str]:
        table = self.folder / "sites.csv"
        np.savetxt(table, np.column_stack([points, values]), "%.6f", ",", header="x,y,z", comments="")
        if self.spelling == "code":
            return ["--data", str(table), "--crs", self.text]
        options = ["X_POSSIBLE_NAMES=x", "Y_POSSIBLE_NAMES=y", "AUTODETECT_TYPE=YES"]
        source = gdal.OpenEx(str(table), gdal.OF_VECTOR, open_options=options)
        gdal.VectorTranslate(str(self.folder / "sites.shp"), source)
        (self.folder / "sites.prj").write_text(self.text)
        return ["--data", f"{self.folder}/sites.shp"]

    def write_raster(self, srs: osr.SpatialReference) -> None:
        around = moved(self.ground.middle + 1.6 * self.ground.metres / self.ground.scale, self.ground.base, srs)
        low, high = around.min(axis=0), around.max(axis=0)
        # Transforming every cell would take most of the time, and over two kilometres the map is all but linear.
        linear = np.linalg.lstsq(np.column_stack([around - low, np.ones(len(around))]), 1.6 * self.ground.metres, None)[0]
        raster = gdal.GetDriverByName("GTiff").Create(
            str(self.folder / "cone.tif"), RASTER_CELLS, RASTER_CELLS, 1, gdal.GDT_UInt16)
        width, height = (high - low) / RASTER_CELLS
        raster.SetGeoTransform((low[0], width, 0, high[1], 0, -height))
        raster.SetSpatialRef(srs)
        cells = truth((centres(raster, 1) - low) @ linear[:2] + linear[2])
        raster.WriteRaster(0, 0, RASTER_CELLS, RASTER_CELLS, cells.round().astype(np.uint16).tobytes())

    def said(self) -> tuple[int, str]:
        status, _, messages = (self.folder / "said").read_text().partition("\n")
        return int(status), messages

    def surface_error(self) -> float:
        raster = gdal.Open(str(self.folder / "out/mean.tif"))
        values = np.frombuffer(raster.ReadRaster(), np.float32).reshape(raster.RasterYSize, -1)[::2, ::2].ravel()
        metres = self.ground.in_metres(centres(raster, 2), raster.GetSpatialRef())
        inside = np.abs(metres).max(axis=1) < HALF_SIDE
        # Every fourth cell is read, and at least half of those among the sites must be there.
        if inside.sum() < (HALF_SIDE / CELL) ** 2 / 2:
            return math.inf
        return float(np.abs(values - truth(metres))[inside].max())

    def layer_error(self) -> float:
        source = ogr.Open(str(self.folder / f"out/fitted.{self.layer_format}"))
        layer = source.GetLayer()
        points = np.array([feature.GetGeometryRef().GetPoint_2D() for feature in layer])
        return float(np.hypot(*(self.ground.in_metres(points, layer.GetSpatialRef()) - self.ground.metres).T).max())
