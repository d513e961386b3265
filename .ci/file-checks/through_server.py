#!/usr/bin/python3 -B
"""Acts as ./posterra, but has the server at $POSTERRA_SERVER do the work, so that one set of cases can judge both."""
import base64
import io
import json
import os
import re
import sys
import time
import urllib.error
import urllib.request
import zipfile
from pathlib import Path
from typing import Any

OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))
EXTENSIONS = {"image/tiff": "tif", "application/json": "json", "text/csv": "csv"}


def fetch(url: str, body: object = None) -> bytes:
    data = None if body is None else json.dumps(body).encode()
    with OPENER.open(urllib.request.Request(url, data, {"Content-Type": "application/json", "Prefer": "respond-async"})) as reply:
        return bytes(reply.read())


def upload(path: Path) -> dict[str, str]:
    content = io.BytesIO()
    if path.suffix == ".shp":
        with zipfile.ZipFile(content, "w") as archive:
            for extension in (".shp", ".shx", ".dbf", ".prj"):
                archive.write(path.with_suffix(extension), path.stem + extension)
    else:
        content.write(path.read_bytes())
    return {"value": base64.b64encode(content.getvalue()).decode(), "encoding": "base64"}


def inputs(words: list[str]) -> dict[str, Any]:
    given: dict[str, list[Any]] = {}
    for flag, text in zip(words[::2], words[1::2]):
        name = re.sub("-(.)", lambda letter: letter[1].upper(), flag[2:])
        if name == "covariate":
            covariate, text = text.split("=", 1)
            given.setdefault("covariateName", []).append(covariate)
        given.setdefault(name, []).append(upload(Path(text)) if name in ("data", "areas", "covariate") else text)
    return {name: values if len(values) > 1 else values[0] for name, values in given.items()}


def wanted(process: str) -> dict[str, dict[str, Any]]:
    """Every raster and summary, and every layer as a table."""
    outputs = {}
    for name, output in json.loads(fetch(process))["outputs"].items():
        for media_type in EXTENSIONS:
            if media_type in json.dumps(output):
                outputs[name] = {"transmissionMode": "reference", "format": {"mediaType": media_type}}
    return outputs


def main(command: str, *words: str) -> int:
    if command == "--version":
        return 0
    server = os.environ["POSTERRA_SERVER"].rstrip("/")
    process = f"{server}/processes/posterra:{command.title().replace('-', '')}"
    given = inputs(list(words))
    out = Path(given.pop("out"))
    given.pop("format", None)
    outputs = wanted(process)
    job = json.loads(fetch(f"{process}/execution", {"inputs": given, "outputs": outputs, "response": "document"}))
    while job["status"] in ("accepted", "running"):
        time.sleep(0.1)
        job = json.loads(fetch(f"{server}/jobs/{job['jobID']}"))
    # The server calls every upload after its input, where the command line uses the file's name.
    stem = Path(words[words.index("--data") + 1]).stem
    for message in (*job.get("warnings", []), job.get("message", "")):
        print(re.sub(r"feature data[^. ]*\.", f"feature {stem}.", message), file=sys.stderr)
    try:
        results = json.loads(fetch(f"{server}/jobs/{job['jobID']}/results"))
    except urllib.error.HTTPError as refusal:
        return 2 if refusal.code == 400 else 1
    out.mkdir(parents=True)
    for name, result in results.items():
        (out / f"{name}.{EXTENSIONS[outputs[name]['format']['mediaType']]}").write_bytes(fetch(result["href"]))
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
