"""Finds Posterra and Java, and says what to install if it cannot."""
from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from . import processes
from .description import Command, read_commands

OLDEST_JAVA = 17
PATIENCE_SECONDS = 120
SETTINGS = "Settings > Options > Processing > Providers > Posterra"
INSTALL_JAVA = f"Install Java {OLDEST_JAVA} or later. If it is not on the PATH, name its folder under {SETTINGS}."
INSTALL_POSTERRA = f"Unzip posterra-VERSION.zip, of the same version as this plug-in, and name its folder under {SETTINGS}."


class NotReady(Exception):
    """Its text says what to install."""


@dataclass(frozen=True)
class Installation:
    """Empty settings mean the PATH, and the JAVA_HOME and JAVA_OPTS that QGIS was started with."""
    folder: str
    java_home: str
    java_options: str

    def environment(self) -> dict[str, str]:
        environment = dict(os.environ, POSTERRA_PROGRESS="lines")
        if self.java_home:
            environment["JAVA_HOME"] = self.java_home
        environment["JAVA_OPTS"] = f"{self.java_options or environment.get('JAVA_OPTS', '')} -Dfile.encoding=UTF-8"
        return environment

    def launcher(self) -> list[str]:
        """The words before a command's own."""
        script, java = self._script(), self._java()
        if processes.WINDOWS:
            # posterra.cmd would let cmd.exe act on the ^, & and % of a formula.
            options = shlex.split(self.environment()["JAVA_OPTS"], posix=False)
            return [java, "-XX:MaxRAMPercentage=70", *options, "-jar", str(script.parent / "lib" / "launcher.jar")]
        # Some unzippers drop the permission to execute.
        return [str(script)] if os.access(script, os.X_OK) else ["/bin/sh", str(script)]

    def commands(self) -> list[Command]:
        try:
            status, printed, errors = processes.capture([*self.launcher(), "describe"], self.environment(), PATIENCE_SECONDS)
            if status == 0:
                return read_commands(printed)
            self._check_java()
            fault = errors.strip()[-500:]
        except (OSError, ValueError, KeyError, subprocess.TimeoutExpired) as error:
            fault = str(error)
        raise NotReady(f"The Posterra in {self._script().parent} did not list its commands ({fault}). {INSTALL_POSTERRA}")

    def _script(self) -> Path:
        if not self.folder:
            found = shutil.which("posterra")
            if found is None:
                raise NotReady(f"Posterra was not found. {INSTALL_POSTERRA}")
            return Path(found).resolve()
        # Unzipping often makes a folder around the zip's own.
        for script in (Path(self.folder, "posterra"), *sorted(Path(self.folder).glob("posterra*/posterra"), reverse=True)):
            if script.is_file():
                return script
        raise NotReady(f"There is no Posterra in {self.folder}. {INSTALL_POSTERRA}")

    def _java(self) -> str:
        home = self.environment().get("JAVA_HOME")
        java = shutil.which("java", path=str(Path(home, "bin")) if home else None)
        if java is None:
            raise NotReady(f"Java was not found{f' in {home}' if home else ''}. {INSTALL_JAVA}")
        return java

    def _check_java(self) -> None:
        _, _, said = processes.capture([self._java(), "-version"], self.environment(), PATIENCE_SECONDS)
        version = re.search(r'version "(?:1\.)?(\d+)', said)
        if version is None or int(version[1]) < OLDEST_JAVA:
            raise NotReady(f"{self._java()} {f'is Java {version[1]}' if version else 'does not start'}. {INSTALL_JAVA}")
