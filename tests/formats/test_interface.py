#!/usr/bin/python3
"""A later version may add to what 1/interface.txt lists, but never drop or change any of it."""

import json
import os
import pathlib
import re
import subprocess
import unittest

RELEASED = (pathlib.Path(__file__).parent / "1" / "interface.txt").read_text()


def snug(*words):
    return subprocess.run([os.environ["SNUG_PROGRAM"], *words], capture_output=True, text=True, check=True).stdout


def released(kind):
    """Pairs each owner on a line of this kind with each word of that line."""
    rows = re.findall(rf"^{kind} \|([^|]*)\|(.*(?:\n .*)*)", RELEASED, re.M)
    pairs = [(owner, word) for owners, words in rows for owner in owners.split() for word in words.split()]
    assert pairs, kind
    return pairs


def flags_of(command):
    """As the file spells them: `=` follows a flag that takes a value, and `=...` one that may be repeated."""
    text = snug("--help") if command == "snug" else snug(command, "--help")
    return {
        name + ("=" if value else "") + ending
        for names, value, repeated in re.findall(r"^  (-\S+)( '.*?'| \S+)?( \.\.\.)?", text, re.M)
        for name in names.split(",")
        for ending in ("", repeated.strip())
    }


class Interface(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.table = json.loads(snug("methods", "--json"))
        cls.methods = {method["name"]: method for method in cls.table["methods"]}

    def parameter(self, method, name):
        parameters = {parameter["name"]: parameter for parameter in self.methods[method]["parameters"]}
        self.assertIn(name, parameters.keys())
        return parameters[name]

    def test_every_command_keeps_its_flags(self):
        today = {command: flags_of(command) for command in dict(released("flags"))}
        self.assertEqual([(command, flag) for command, flag in released("flags") if flag not in today[command]], [])

    def test_every_encoding_is_there(self):
        self.assertLessEqual(
            {name for _, name in released("encodings")}, {encoding["name"] for encoding in self.table["encodings"]}
        )

    def test_every_method_answers_what_it_did(self):
        for method, command in released("answers"):
            with self.subTest(method):
                self.assertIn(command, self.methods[method]["commands"])

    def test_every_choice_keeps_its_default_and_its_words(self):
        for method, word in released("choices"):
            with self.subTest(method=method, parameter=word):
                name, default, *others = re.split("[=,]", word)
                today = self.parameter(method, name)
                self.assertEqual(today["default"], default)
                self.assertLessEqual({default, *others}, set(today["choices"]))

    def test_every_number_keeps_its_default_and_its_range(self):
        for kind in ("wholes", "reals"):
            for method, word in released(kind):
                with self.subTest(method=method, parameter=word):
                    name, default, least, most = re.split("[=,]", word)
                    today = self.parameter(method, name)
                    self.assertEqual(float(today["default"]), float(default))
                    self.assertLessEqual(today["min"], float(least))
                    self.assertGreaterEqual(today["max"], float(most))
                    self.assertTrue(kind == "wholes" or not today["whole"])


if __name__ == "__main__":
    unittest.main()
