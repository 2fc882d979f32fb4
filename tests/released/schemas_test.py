"""Holds proto/ to what each release published. With --list, prints what it publishes now."""

import shutil
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from google.protobuf.descriptor_pb2 import FieldDescriptorProto, FileDescriptorSet

HERE = Path(__file__).resolve().parent
SCHEMAS = HERE.parents[1] / "proto"


def field_type(message: Any, field: Any) -> str:
    name = field.type_name or FieldDescriptorProto.Type.Name(field.type)[len("TYPE_"):].lower()
    name = name.removeprefix(".ergoswarm.v1.")
    if field.label == FieldDescriptorProto.LABEL_REPEATED:
        return f"repeated {name}"
    if field.proto3_optional:
        return f"optional {name}"
    if field.HasField("oneof_index"):
        return f"{name} in {message.oneof_decl[field.oneof_index].name}"
    return str(name)


def declarations(scope: str, messages: Any, enums: Any) -> Iterator[str]:
    for enum in enums:
        for value in enum.value:
            yield f"{scope}{enum.name}.{value.name} = {value.number}"
    for message in messages:
        inner = f"{scope}{message.name}."
        for field in message.field:
            yield f"{inner}{field.name} = {field.number} {field_type(message, field)}"
        yield from declarations(inner, message.nested_type, message.enum_type)


def published(folder: Path) -> list[str]:
    """A line for each field and enum value. It names the file, as clients import by that."""
    names = sorted(path.name for path in folder.glob("*.proto"))
    with tempfile.NamedTemporaryFile() as compiled:
        subprocess.run(["protoc", "-o", compiled.name, *names], cwd=folder, check=True)
        files = FileDescriptorSet.FromString(compiled.read()).file
    return [
        line
        for file in sorted(files, key=lambda file: str(file.name))
        for line in declarations(f"{file.name} {file.package}.", file.message_type, file.enum_type)
    ]


def broken(folder: Path) -> list[str]:
    now = set(published(folder))
    lists = (path.read_text("utf-8") for path in HERE.glob("v*/schemas.txt"))
    return [line for text in lists for line in text.splitlines() if line not in now]


def broken_by(old: str, new: str) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(SCHEMAS, Path(scratch, "proto")))
        for path in folder.glob("*.proto"):
            path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
        return broken(folder)


class Schemas(unittest.TestCase):
    def test_every_released_field_and_value_is_as_it_was(self) -> None:
        self.assertEqual(broken(SCHEMAS), [])

    def test_each_kind_of_break_is_noticed(self) -> None:
        for old, new, name in [
            ("uint32 refuge = 5;", "uint32 haven = 5;", "Beacon.refuge"),
            ("uint32 refuge = 5;", "uint32 refuge = 500;", "Beacon.refuge"),
            ("uint32 refuge = 5;", "sint32 refuge = 5;", "Beacon.refuge"),
            ("uint32 refuge = 5;", "repeated uint32 refuge = 5;", "Beacon.refuge"),
            ("uint32 refuge = 5;", "oneof way { uint32 refuge = 5; }", "Beacon.refuge"),
            ("uint32 refuge = 5;", "", "Beacon.refuge"),
            ("optional uint32 asks", "uint32 asks", "Dispatch.asks"),
            ("LEVEL_BETWEEN = 1;", "LEVEL_BETWEEN = 500;", "Level.LEVEL_BETWEEN"),
            ("LEVEL_BETWEEN = 1;", "", "Level.LEVEL_BETWEEN"),
        ]:
            with self.subTest(new=new):
                (line,) = broken_by(old, new)
                self.assertIn(f".{name} = ", line)

    def test_a_new_field_is_no_break(self) -> None:
        self.assertEqual(broken_by("uint32 refuge = 5;", "uint32 refuge = 5; bool more = 500;"), [])


if __name__ == "__main__":
    if sys.argv[1:] == ["--list"]:
        print(*published(SCHEMAS), sep="\n")
    else:
        unittest.main()
