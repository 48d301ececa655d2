"""Importing this has every app in the process share its compiled templates."""

from typing import ClassVar

from flask import Flask
from jinja2 import BytecodeCache


class _InMemory(BytecodeCache):
    code: ClassVar = {}

    def load_bytecode(self, bucket):
        bucket.code = self.code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket):
        self.code[bucket.key, bucket.checksum] = bucket.code


Flask.jinja_options = {"bytecode_cache": _InMemory()}
