"""The unzipped standalone feature, and servers started from it on loopback."""
import atexit
import functools
import os
import shutil
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from osgeo import gdal

ROOT = Path(__file__).resolve().parents[2]
TOOLS = ROOT / "target/tools"
DATA = Path(os.environ["SHARED"]) / "data"
LOALOA = DATA / "loaloa/loaloa.csv"
needs_reference = unittest.skipUnless(DATA.is_dir(), f"there are no reference data in {DATA.parent}")
SCRATCH = Path(tempfile.mkdtemp(prefix="posterra-checks-"))
atexit.register(shutil.rmtree, SCRATCH, ignore_errors=True)
# Every address in these checks is on this machine.
os.environ["no_proxy"] = "127.0.0.1,localhost"
gdal.UseExceptions()


def folder():
    return Path(tempfile.mkdtemp(dir=SCRATCH))


def built(pattern):
    (archive,) = ROOT.glob("features/" + pattern)
    return archive


def unpacked(archive):
    into = folder()
    shutil.unpack_archive(archive, into, "gztar" if archive.suffix == ".gz" else "zip")
    return into


@functools.cache
def posterra():
    (script,) = unpacked(built("standalone/target/posterra-*.zip")).glob("*/posterra")
    return ["sh", str(script)]


def command(*words):
    """The folder of a command's outputs."""
    out = folder()
    subprocess.run([*posterra(), *map(str, words), f"--out={out}"], check=True, capture_output=True)
    return out


def raster(path):
    data = gdal.Open(str(path))
    crs = data.GetSpatialRef()
    return data.GetGeoTransform(), crs and crs.GetAuthorityCode(None), bytes(data.ReadRaster())


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def until(condition, seconds=120):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"still false after {seconds} s")
        time.sleep(0.1)
    return value


class Server:
    def __init__(self, *flags, data=None, temporary=SCRATCH, java=""):
        self.data = data or folder()
        self.log = folder() / "log"
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [*posterra(), "serve", "--port=0", f"--data-dir={self.data}", *flags],
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
                env={**os.environ, "JAVA_OPTS": f"-Djava.io.tmpdir={temporary} {java}"},
            )
        announcement = self.process.stdout.readline()
        assert announcement, self.log.read_text()
        self.url = announcement.split()[-1].rstrip("/")

    def stop(self):
        self.process.terminate()
        self.process.wait()
        self.process.stdout.close()
