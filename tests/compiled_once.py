"""Importing this has every app in the process share its compiled templates and routes."""

from typing import ClassVar

from flask import Flask
from jinja2 import BytecodeCache
from werkzeug.routing import Rule


class _InMemory(BytecodeCache):
    code: ClassVar = {}

    def load_bytecode(self, bucket):
        bucket.code = self.code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket):
        self.code[bucket.key, bucket.checksum] = bucket.code


class _SharedRule(Rule):
    """Werkzeug compiles two functions for each route, which is most of making an app."""

    builders: ClassVar = {}

    def _compile_builder(self, append_unknown=True):
        key = self.rule, repr(self.defaults), append_unknown
        if key not in self.builders:
            self.builders[key] = super()._compile_builder(append_unknown)
        return self.builders[key]


Flask.url_rule_class = _SharedRule
Flask.jinja_options = {"bytecode_cache": _InMemory()}
