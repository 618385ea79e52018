import json
import pathlib
import tempfile
import unittest

import snug

EXAMPLES = pathlib.Path(__file__).parents[2] / "instances" / "examples"
HARD = {
    "media": [{"kind": "roll", "width": 997}],
    "items": [{"width": 50 + i * 37 % 251, "height": 40 + i * 91 % 307} for i in range(80)],
}


def squares(side, count):
    return {
        "media": [{"kind": "sheet", "width": 100, "height": 100}],
        "items": [{"id": "square", "width": side, "height": side, "quantity": count}],
    }


class Module(unittest.TestCase):
    def test_answers_the_four_questions(self):
        self.assertEqual(snug.pack(squares(50, 9)).value, 3)
        self.assertEqual(snug.strips(squares(50, 9)).status, "optimal")
        self.assertEqual(snug.fit(squares(60, 5)).conflict, [{"item": "square", "quantity": 2}])
        self.assertEqual(len(snug.fill(squares(30, "any"), settings={"z3": False}).nests[0]["placements"]), 9)

    def test_reads_a_cut_list_and_saves_a_picture(self):
        job = snug.read(EXAMPLES / "signs.csv") | {"media": [{"kind": "roll", "width": 1600}], "gap": 5}
        result = snug.pack(job)
        self.assertIsNone(snug.verify(result, job))
        self.assertIn("image/svg+xml", result._repr_html_())
        with tempfile.TemporaryDirectory() as folder:
            result.save(pathlib.Path(folder) / "signs.json")
            self.assertEqual(json.loads((pathlib.Path(folder) / "signs.json").read_text())["nests"], result.nests)

    def test_progress_can_stop_the_search(self):
        self.assertTrue(snug.pack(HARD, seconds=1e6, progress=lambda value, bound: value is not None).has_layout)

    def test_an_exception_in_progress_reaches_the_caller(self):
        with self.assertRaises(ZeroDivisionError):
            snug.pack(HARD, seconds=1e6, progress=lambda value, bound: 1 / 0)

    def test_bad_input_is_a_value_error(self):
        with self.assertRaisesRegex(ValueError, "width"):
            snug.pack(squares(-1, 1))


if __name__ == "__main__":
    unittest.main()
