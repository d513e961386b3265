"""What "posterra describe" says of the commands."""
from __future__ import annotations

import json
import re
from dataclasses import dataclass
from typing import Any

FORMAT_VERSION = 1


def in_words(name: str) -> str:
    """"Cell size" for "cellSize", and "Predict surface" for "predict-surface"."""
    return re.sub(r"-|(?<=[a-z0-9])(?=[A-Z])", " ", name).capitalize()


@dataclass(frozen=True)
class Input:
    name: str
    flag: str
    kind: str
    description: str
    required: bool
    repeatable: bool
    common: bool
    choices: list[str]
    default: str | None
    default_text: str | None
    unit: str | None
    extension: str | None
    attribute_of: str | None
    named_by: str | None

    @staticmethod
    def read(member: dict[str, Any]) -> Input:
        return Input(
            member["name"], member["flag"], member["kind"], member["description"], member["required"],
            member["repeatable"], member["common"], member["choices"], member.get("default"), member.get("defaultText"),
            member.get("unit"), member.get("extension"), member.get("attributeOf"), member.get("namedBy"))

    @property
    def label(self) -> str:
        return in_words(self.name) + (f" ({self.unit})" if self.unit else "")

    @property
    def help(self) -> str:
        return self.description + (f" Default: {self.default_text}." if self.default_text else "")


@dataclass(frozen=True)
class Output:
    name: str
    kind: str
    description: str
    common: bool
    file: str

    @staticmethod
    def read(member: dict[str, Any]) -> Output:
        return Output(member["name"], member["kind"], member["description"], member["common"], member["file"])

    @property
    def key(self) -> str:
        """An output may have the name of an input, which two parameters may not."""
        return f"out_{self.name}"


@dataclass(frozen=True)
class Command:
    name: str
    title: str
    description: str
    inputs: list[Input]
    outputs: list[Output]


def read_commands(text: str) -> list[Command]:
    """Raises ValueError if the text is not a description in the format that this plug-in knows."""
    document = json.loads(text)
    if document["formatVersion"] != FORMAT_VERSION:
        raise ValueError(f"its description has format {document['formatVersion']}, not {FORMAT_VERSION}")
    return [
        Command(member["name"], member["title"], member["description"],
                [Input.read(each) for each in member["inputs"]], [Output.read(each) for each in member["outputs"]])
        for member in document["commands"]]
