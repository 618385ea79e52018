import ast
import copy
import json
import os
import pathlib
import re
import struct
import subprocess
import tempfile
import unittest
import unittest.mock
import zlib

import snug

EXAMPLES = pathlib.Path(__file__).parents[2] / "instances" / "examples"
PROGRAM = pathlib.Path(os.environ.get("SNUG_PROGRAM", pathlib.Path(snug.__file__).parents[2] / "snug")).absolute()
HARD = {
    "media": [{"kind": "roll", "width": 997}],
    "items": [{"width": 50 + i * 37 % 251, "height": 40 + i * 91 % 307} for i in range(80)],
}


def squares(side, count):
    return {
        "media": [{"kind": "sheet", "width": 100, "height": 100}],
        "items": [{"id": "square", "width": side, "height": side, "quantity": count}],
    }


def disc_png(side):
    """An opaque disc on a clear ground. It states no resolution."""
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    def pixel(x, y):
        return bytes([200, 0, 0, 255 * ((2 * x - side) ** 2 + (2 * y - side) ** 2 < (side - 8) ** 2)])

    rows = b"".join(b"\0" + b"".join(pixel(x, y) for x in range(side)) for y in range(side))
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", side, side, 8, 6, 0, 0, 0)) +
            chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b""))


def two_page_pdf():
    page = "<</Type/Page/Parent 2 0 R/MediaBox[0 0 144 72]/Resources<<>>/Contents 5 0 R>>"
    objects = ["<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Count 2/Kids[3 0 R 4 0 R]>>", page, page,
               "<</Length 14>>\nstream\n0 0 50 50 re f\nendstream"]
    text, table = "%PDF-1.4\n", "xref\n0 6\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{body}\nendobj\n"
    return f"{text}{table}trailer\n<</Size 6/Root 1 0 R>>\nstartxref\n{len(text)}\n%%EOF\n".encode()


class InFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)


class Module(unittest.TestCase):
    def test_a_certificate_proves_the_bound_of_its_own_job_only(self):
        result = snug.pack(squares(60, 2))
        certificate = snug.certify(result, seconds=10)
        self.assertIsNone(snug.verify(result, certificate=certificate))
        self.assertIn("line", snug.verify(snug.fit(squares(60, 2)), squares(50, 2),
                                          certificate=snug.certify(snug.fit(squares(60, 2)))))
        self.assertRaisesRegex(snug.Error, "its own proof", snug.certify, snug.fit(squares(50, 2)))

    def test_compares_setups(self):
        job = squares(50, 7) | {"overrun": "any", "setup_cost": 5}
        result = snug.pack(job, effort=200, threads=1, compare_setups=True)
        self.assertEqual([result.total, result.total_bound], [7, 7])
        self.assertEqual(result.extra, [{"item": "square", "quantity": 1}])
        self.assertEqual(result.trade, [{"setups": 1, "status": "optimal", "value": 2, "bound": 2, "total": 7}])

    def test_keeps_rules_and_says_what_they_cost_or_which_clash(self):
        items = [{"id": name, "width": 40, "height": 40, "order": name} for name in "ab"]
        job = snug.with_order_rules(squares(1, 1) | {"items": items}, apart=True)
        result = snug.pack(job, effort=200, threads=1, cost_of_rules=True)
        self.assertEqual([result.value, result.cost_of_rules[0]], [2, {"least": 1, "most": 1}])
        job["rules"].append({"kind": "together", "items": ["a", "b"]})
        self.assertEqual(snug.pack(job, effort=200, threads=1).conflict_rules, [0, 1])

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
        self.assertRaisesRegex(snug.Error, "cannot be read", snug.read, b"missing \xff.csv")

    def test_a_list_of_angles_is_one_flag(self):
        self.assertEqual(snug.with_flags(squares(50, 1), angles=[0, 45])["items"][0]["angles"], [0, 45])


class Results(unittest.TestCase):
    def test_a_result_is_parsed_once_and_only_for_its_lists(self):
        result = snug.pack(squares(50, 9))
        with unittest.mock.patch("json.loads", wraps=json.loads) as loads:
            self.assertEqual([result.status, result.stopped, result.value, result.setups], ["optimal", "proved", 3, 2])
            self.assertEqual(loads.call_count, 0)
            for _ in range(3):
                self.assertEqual([len(result.nests), result.unplaced, result.conflict], [2, [], []])
            self.assertEqual(loads.call_count, 1)

    def test_what_is_returned_belongs_to_the_caller(self):
        result = snug.pack(squares(50, 9))
        saved = json.loads(result.json())
        result.nests[0]["placements"][0]["x"] = -1
        result.nests.clear()
        result.job["items"].pop()
        result.conflict.append("a")
        self.assertEqual([result.nests, result.job, result.conflict], [saved["nests"], saved["job"], []])

    def test_attributes_are_the_fields_of_the_file(self):
        run = snug.strips(squares(50, 7) | {"overrun": "any", "setup_cost": 5}, effort=200, threads=1, stats=True)
        no = snug.fit(squares(48, 4) | {"gap": 10})
        for result, names in ((run, "command unit status stopped method found_by bound_by strips extra searches"),
                              (no, "status stopped reason conflict remedies remedy_edits")):
            saved = json.loads(result.json())
            for name in names.split():
                self.assertTrue(saved[name], name)
                self.assertEqual(getattr(result, name), saved[name])
        self.assertEqual([run.objective, run.total_bound_by], ["sheets", json.loads(run.json())["total"]["bound_by"]])
        self.assertEqual(run.production, [{"item": "square", "ordered": 7, "made": 8}])
        self.assertEqual(snug.fill(squares(50, "any")).production, [{"item": "square", "ordered": "any", "made": 4}])

    def test_a_lack_of_memory_is_told_from_an_interruption(self):
        stopped = snug.pack(HARD, seconds=1e6, progress=lambda value, bound: value is not None)
        starved = snug.Result.from_json(json.dumps(json.loads(stopped.json()) | {"out_of_memory": True}))
        self.assertEqual([stopped.stopped, stopped.out_of_memory], ["interrupt", False])
        self.assertEqual([starved.stopped, starved.out_of_memory], ["interrupt", True])

    def test_the_saws_steps_give_every_item(self):
        result = snug.pack(snug.read(EXAMPLES / "cabinet.json") | {"guillotine": True}, effort=100, threads=1)
        for index, nest in enumerate(result.nests):
            steps = result.saw_steps(index)
            cut = [part["item"] for step in steps for part in step["parts"] * step["pieces"] if part["use"] == "item"]
            self.assertCountEqual(cut, [placed["item"] for placed in nest["placements"]])
            self.assertEqual(sum(len(step["marks"]) * step["pieces"] for step in steps), len(nest["cuts"]))

    def test_bad_options_are_refused_by_name(self):
        result = snug.pack(squares(50, 1))
        self.assertRaisesRegex(TypeError, "crop_mark", result.render, "pdf", crop_mark=True)
        self.assertRaisesRegex(TypeError, "dpi", snug.read, EXAMPLES / "signs.csv", dpi="high")
        self.assertRaisesRegex(snug.Error, "r14", result.render, "dxf", dxf="r14")
        self.assertRaisesRegex(snug.Error, "no nest 1", result.render, "svg", nest=1)
        self.assertRaisesRegex(snug.Error, "did you mean", snug.with_flags, squares(50, 1), shet="A3")

    def test_the_stubs_name_all_that_the_module_has(self):
        stubs = ast.parse((pathlib.Path(snug.__file__).parent / "_snug.pyi").read_text()).body
        members = next(node.body for node in stubs if getattr(node, "name", "") == "Result")
        self.assertEqual({member.name for member in members}, {name for name in dir(snug.Result) if name[0] != "_"})
        names = {node.target.id if isinstance(node, ast.AnnAssign) else getattr(node, "name", "_") for node in stubs}
        self.assertEqual({name for name in names if name[0] != "_"}, set(snug.__all__) - {"__version__"})
        result = snug.pack(squares(50, 1))
        calls = {"read": lambda **given: snug.read(EXAMPLES / "signs.csv", **given),
                 "render": lambda **given: result.render("csv", **given)}
        for node in stubs + members:
            if isinstance(node, ast.FunctionDef) and node.name in calls and node.args.kwonlyargs:
                calls.pop(node.name)(**{word.arg: ast.literal_eval(default)
                                        for word, default in zip(node.args.kwonlyargs, node.args.kw_defaults)})
        self.assertFalse(calls)


class SameAsTheProgram(InFolder):
    """The module goes through the C++ library, so this holds both to the command line's bytes and sentences."""

    BUDGET = {"effort": 60, "threads": 1}
    DRAWING = """<svg xmlns="http://www.w3.org/2000/svg" width="400" height="300" fill="none">
        <rect width="400" height="300" stroke="black"/><circle cx="60" cy="60" r="40" stroke="red"/>
        <circle cx="60" cy="60" r="10" stroke="blue"/><path d="M150 20h90l-40 70z" stroke="red"/>
        <path d="M300 200h50v50z" stroke="lime"/></svg>"""

    def setUp(self):
        super().setUp()
        pathlib.Path("disc.png").write_bytes(disc_png(64))
        pathlib.Path("card.pdf").write_bytes(two_page_pdf())
        pathlib.Path("parts.svg").write_text(self.DRAWING)
        pathlib.Path("bare.csv").write_text("2;1,250;40\n")
        pathlib.Path("broken.pdf").write_text("no PDF")

    def program(self, *words, **flags):
        """Gives the standard output and the standard error."""
        for name, values in flags.items():
            flag = "--" + name.replace("_", "-")
            words += tuple(flag if value is True else f"{flag}={value}"
                           for value in (values if isinstance(values, list) else [values]))
        run = subprocess.run([PROGRAM, *words], capture_output=True, text=True, timeout=300)
        self.assertLess(run.returncode, 2, run.stderr)
        return run.stdout, run.stderr

    def flags_of(self, *groups):
        sections = dict(re.findall(r"^(\w[\w ]*):\n((?:  .*\n)+)", self.program("pack", "--help")[0], re.M))
        return {name.replace("-", "_") for group in groups for name in re.findall(r"^  --(\S+)", sections[group], re.M)}

    def test_no_flag_for_input_or_print_lacks_a_keyword(self):
        snug.read(EXAMPLES / "signs.csv", **dict.fromkeys(self.flags_of("Input") | {"duplex", "contour", "dates"}))
        self.assertTrue(snug.pack(squares(50, 1)).render("pdf", **dict.fromkeys(self.flags_of("Printer and cutter"))))

    def test_reading(self):
        for paths, options in (
            (["bare.csv"], {"columns": "quantity=A,width=B,height=C", "decimal": "comma", "unit": "cm"}),
            (["disc.png", "broken.pdf"], {"dpi": 50, "contour": -1.5, "skip_unreadable": True}),
            (["card.pdf"], {"duplex": "short-edge", "unit": "pt"}),
            (["parts.svg"], {"cut": "red", "mark": ["blue"], "omit": ["lime", "black"], "svg_dpi": 72}),
            (["parts.svg"], {"frame": "part", "tolerance": 0.5}),
            (["parts.svg"], {"read_as": "0.1"}),
            ([EXAMPLES / "signs.csv"], {"rotate": True}),
        ):
            with self.subTest(options):
                text, told = self.program("convert", *paths, **options)
                notes = []
                self.assertEqual(snug.read(*paths, **options, on_note=notes.append), json.loads(text))
                self.assertEqual("".join(f"Note: {note}\n" for note in notes), told)

    def test_the_frame_is_the_sheet_if_that_is_asked(self):
        job = json.loads(self.program("convert", "parts.svg", frame="stock")[0])
        self.assertEqual(snug.read("parts.svg", frame="stock", sheet_from_frame=True, on_note=len), job)
        self.assertEqual(snug.read("parts.svg", frame="stock", on_note=len), job | {"media": []})

    def test_changing_a_job(self):
        pathlib.Path("stock.json").write_text(json.dumps({"media": [{"kind": "sheet", "width": 900, "height": 900}]}))
        for name, flags in (
            ("signs.csv", {"roll": "0.5m", "gap": "1/8in", "tile": 20, "centre": True, "name": "Shop"}),
            ("signs.csv", {"sheet": ["A0", "2x3m:rip=horizontal"], "stock": "stock.json", "first_cut": "rip",
                           "kerf": 3.2, "min_offcut": "100x200", "no_rotate": True}),
            ("signs.csv", {"roll": 1600, "angles": "every:45", "item": ["A4x2"], "rule": ["before:poster:*"]}),
            ("orders.csv", {"sheet": "1220x2440", "orders": ["apart"], "by_due": True, "overrun": "any"}),
        ):
            with self.subTest(flags):
                job = snug.with_flags(snug.read(EXAMPLES / name, on_note=len), **flags, on_note=len)
                self.assertEqual(job, json.loads(self.program("convert", EXAMPLES / name, **flags)[0]))

    def test_results_and_their_notes(self):
        cards = snug.read("card.pdf", duplex="long-edge", on_note=len)
        for command, job in (
            ("pack", snug.with_flags(snug.read(EXAMPLES / "cabinet.json"), guillotine=True, min_offcut=200)),
            ("fit", squares(48, 4) | {"gap": 10}),
            ("fill", snug.with_flags(cards, sheet="A5", margin="2,9,0,0")),
            ("strips", snug.with_flags(snug.read(EXAMPLES / "stickers.csv"), roll="1370x2000", gap=3)),
        ):
            with self.subTest(command):
                pathlib.Path("job.json").write_text(json.dumps(job))
                result = getattr(snug, command)(job, **self.BUDGET)
                text, told = self.program(command, "job.json", output="result.json", **self.BUDGET)
                self.assertEqual([result.json(), result.summary()], [pathlib.Path("result.json").read_text(), text])
                self.assertEqual(result.notes, re.findall(r"^Note: (.*)", told, re.M))
                self.assertEqual(bool(result.notes), command == "fill")

    def test_files_and_their_warnings(self):
        job = snug.read("card.pdf", "disc.png", dpi=50, on_note=len)
        job = snug.with_flags(job, sheet="90x70", gap=4, margin=12, bleed=1, min_offcut=10, name="Cards")
        result = snug.pack(job, **self.BUDGET)
        result.save("result.json")
        options = {"cut_lines": True, "line_ink": "Thru", "crop_marks": True, "registration_marks": True,
                   "mark_distance": 3.5, "labels": True, "long_pages": "plain", "dxf": "r12"}
        kinds = {"a.pdf": "pdf", "a.dxf": "dxf", "a.svg": "svg", "a.csv": "csv", "ticket.pdf": "report",
                 "stock.json": "offcuts"}
        for chosen in ({}, options):
            told = self.program("render", "result.json", output=list(kinds)[:4] + ["%d.dxf", "%d.pdf"],
                                report="ticket.pdf", offcuts="stock.json", **chosen)[1]
            warnings = []
            for name, kind in kinds.items():
                result.save(f"own-{name}", kind=kind, **chosen, on_warning=warnings.append)
                self.assertEqual(pathlib.Path(f"own-{name}").read_bytes(), pathlib.Path(name).read_bytes(), name)
            for kind in ("dxf", "pdf"):
                for nest in range(result.setups):
                    self.assertEqual(result.render(kind, nest=nest, **chosen, on_warning=warnings.append),
                                     pathlib.Path(f"{nest + 1}.{kind}").read_bytes())
            self.assertEqual(set(warnings), set(re.findall(r"^Warning: (.*)\.$", told, re.M)))
        self.assertGreater(result.setups, 1)
        with self.assertLogs("snug") as logged:
            snug.Result.read("result.json").render("pdf")
        self.assertIn("bleed", logged.output[0])

    def test_a_drawing_comes_through_the_dict_with_its_pens(self):
        pens, terms = {"cut": "red", "mark": "blue", "omit": ["lime", "black"]}, {"sheet": "A5", "gap": 2}
        # A dict rounds a drawing's curves as a job file does.
        self.program("convert", "parts.svg", output="job.json", **pens, **terms)
        self.program("pack", "job.json", output=["a.json", "a.dxf", "a.svg", "a.pdf"], **self.BUDGET)
        result = snug.pack(snug.with_flags(snug.read("parts.svg", **pens, on_note=len), **terms), **self.BUDGET)
        for kind in ("json", "dxf", "svg", "pdf"):
            self.assertEqual(result.render(kind), pathlib.Path(f"a.{kind}").read_bytes(), kind)

    def test_a_bleed_is_chosen_by_the_flag_and_not_by_the_field(self):
        pathlib.Path("part.svg").write_text("""<svg xmlns="http://www.w3.org/2000/svg" width="99mm" height="99mm"
            viewBox="0 0 99 99" fill="none"><rect x="20" y="20" width="50" height="50" stroke="red"/>
            <path d="M19.2 40H70.8" stroke="blue"/></svg>""")
        job = snug.with_flags(snug.read("part.svg", cut="red", mark="blue", on_note=len), sheet="51x51")
        for made, fits in ((snug.with_flags(job, bleed=0), True), (job | {"bleed": 0}, False)):
            pathlib.Path("job.json").write_text(json.dumps(made))
            result = snug.fit(made, **self.BUDGET)
            self.assertEqual([result.has_layout, snug.fit(result.job).has_layout], [fits, fits])
            self.assertEqual(result.json(), self.program("fit", "job.json", json=True, **self.BUDGET)[0])

    def test_a_bare_length_in_inches_gets_a_note(self):
        pathlib.Path("in.json").write_text(json.dumps({"unit": "in", "items": [{"width": 10, "height": 12}]}))
        notes = []
        snug.with_flags(snug.read("in.json"), roll=600, on_note=notes.append)
        self.assertEqual([f"Note: {note}\n" for note in notes], [self.program("convert", "in.json", roll=600)[1]])

    def test_fill_refuses_panels(self):
        job = snug.with_flags({}, sheet="100x100", item="150x80", tile=5, on_note=len)
        self.assertRaisesRegex(snug.Error, "could leave panels out", snug.fill, job)
        pathlib.Path("job.json").write_text(json.dumps(job))
        self.assertRaisesRegex(AssertionError, "could leave panels out", self.program, "fill", "job.json")

    def test_centring_leaves_the_sides_open(self):
        job = snug.read("card.pdf", duplex="long-edge", on_note=len)
        del job["duplex"]
        job = snug.with_flags(job, sheet="A4", margin="1,50,2,3", centre=True) | {"duplex": "short-edge"}
        solved = snug.pack(job, **self.BUDGET).job
        self.assertEqual([solved["margin"], solved["centre"]], [{"left": 1, "right": 50, "bottom": 3, "top": 3}, True])

    def test_a_word_may_be_given_as_a_number(self):
        result = snug.pack(squares(50, 1))
        self.assertEqual(result.render("dxf", dxf=2000), result.render("dxf"))
        self.assertEqual(snug.read("parts.svg", read_as=0.1, on_note=len),
                         snug.read("parts.svg", read_as="0.1", on_note=len))
        self.assertRaisesRegex(snug.Error, "cannot be read", snug.read, "missing.xlsx", pick=1)
        self.assertRaises(TypeError, result.render, "dxf", dxf=True)

    def test_certificates_and_methods(self):
        job = squares(40, 5) | {"duplex": "long-edge", "margin": {"left": 15}}
        pathlib.Path("job.json").write_text(json.dumps(job))
        self.program("pack", "job.json", proof="proof.txt", **self.BUDGET)
        result = snug.pack(job, **self.BUDGET)
        certificate = snug.certify(result, **self.BUDGET)
        self.assertEqual(certificate, pathlib.Path("proof.txt").read_text())
        self.assertIsNone(snug.verify(result, job, certificate=certificate))
        self.assertEqual(snug.methods(), json.loads(self.program("methods", "--json")[0]))


class Inputs(InFolder):
    LIST = "id,width,height\na,10,20\n"
    ROLL = {"media": [{"kind": "roll", "width": 100}]}

    def setUp(self):
        super().setUp()
        os.mkdir("order")
        self.input = pathlib.Path("order/a.csv").absolute()
        self.input.write_text(self.LIST)

    def assert_spared(self, result, path):
        with self.assertRaisesRegex(snug.Error, "this is an input"):
            result.save(path)
        self.assertEqual(self.input.read_text(), self.LIST)

    def test_no_way_to_pass_a_job_on_loses_its_file(self):
        job = snug.read("order/a.csv")
        merged = job | self.ROLL
        swapped = {"gap": 1} | job | self.ROLL
        rebuilt = {"items": [{"width": item["width"], "height": 1} for item in job["items"]], **self.ROLL}
        job.update(self.ROLL)
        for made in (job, merged, swapped, {**job}, dict(job), copy.deepcopy(job), rebuilt,
                     self.ROLL | {"items": job["items"]}):
            self.assert_spared(snug.pack(made), "order/a.csv")
        self.assert_spared(snug.Result.from_json(snug.pack(job).json()), "order/a.csv")

    def test_a_folder_is_spared_but_takes_results(self):
        for _ in range(2):
            result = snug.pack(snug.read("order") | self.ROLL)
            self.assert_spared(result, "order/a.csv")
            for name in ("nests.csv", "nests.json", "nests.svg", "nests.pdf", "nests.dxf"):
                result.save(f"order/{name}")

    def test_the_working_directory_may_change(self):
        result = snug.pack(snug.read("order/a.csv") | self.ROLL)
        os.chdir("order")
        self.assert_spared(result, "a.csv")
        os.mkdir("order")
        pathlib.Path("order/a.csv").write_text("another file")
        result.save("order/a.csv")
        self.assertEqual(pathlib.Path("order/a.csv").read_bytes(), result.render("csv"))

    def test_links_lead_to_the_same_file(self):
        os.symlink(self.input, "read.csv")
        result = snug.pack(snug.read("read.csv") | self.ROLL)
        os.remove("read.csv")
        os.symlink(self.input, "soft.csv")
        os.link(self.input, "hard.csv")
        os.symlink("order", "alias")
        for path in (self.input, "soft.csv", "hard.csv", "alias/a.csv"):
            self.assert_spared(result, path)

    def test_a_job_file_is_spared_and_a_result_may_be_read_and_replaced(self):
        pathlib.Path("job.json").write_text(json.dumps(squares(50, 1)))
        result = snug.pack(snug.read("job.json"))
        self.assert_spared(result, "job.json")
        result.save("result.json")
        snug.pack(snug.read("result.json") | {"gap": 1}).save("result.json")
        self.assertEqual(snug.read("result.json")["gap"], 1)

    def test_offcuts_do_not_replace_a_result_that_was_read(self):
        result = snug.pack(squares(50, 1) | {"guillotine": True, "min_offcut": {"width": 9, "height": 9}})
        for name, read in (("a.json", snug.Result.read), ("b.json", snug.read)):
            result.save(name)
            read(name)
            self.assertRaisesRegex(snug.Error, "this is an input", result.save, name, kind="offcuts")
            result.save(name)

    def test_keywords_refuse_a_misleading_name(self):
        result = snug.pack(squares(50, 1))
        self.assertRaisesRegex(snug.Error, "ends in .pdf", result.save, "x.dxf", kind="report")
        self.assertRaisesRegex(snug.Error, "nest=", result.save, "n-%d.pdf", labels=True)
        self.assertEqual(os.listdir(), ["order"])
        result.save("n-%d.pdf")
        self.assertTrue(os.path.exists("n-%d.pdf"))

    def test_the_name_of_a_removed_input_is_free(self):
        result = snug.pack(snug.read(self.input) | self.ROLL)
        self.input.unlink()
        for _ in range(2):
            result.save(self.input)
        self.assertEqual(self.input.read_bytes(), result.render("csv"))


class Released(unittest.TestCase):
    """A later version may add to the first release's interface, but must leave all this true."""

    def test_names(self):
        names = {"Error", "Result", "__version__", "fill", "fit", "pack", "read", "strips", "verify"}
        self.assertLessEqual(names, set(snug.__all__) & set(dir(snug)))
        self.assertTrue(issubclass(snug.Error, ValueError))
        self.assertIsInstance(snug.__version__, str)

    def test_keyword_arguments_and_their_defaults(self):
        defaults = {"seconds": None, "effort": None, "threads": 0, "seed": 1, "method": "auto", "encoding": "auto",
                    "settings": None, "progress": None}
        given = {"seconds": 1e6, "effort": 50.5, "threads": 1, "seed": 2**63, "method": "smt-hybrid",
                 "encoding": "lia", "settings": {"mirror": False}, "progress": lambda value, bound: None}
        for solver in (snug.pack, snug.fit, snug.fill, snug.strips):
            with self.subTest(solver.__name__):
                self.assertEqual(json.loads(solver(job=squares(50, 1), **defaults).json())["command"], solver.__name__)
                self.assertTrue(solver(squares(50, 1), **given).has_layout)
                # inspect.signature cannot see into a compiled function, whose doc begins with the same facts.
                for name, default in defaults.items():
                    self.assertRegex(solver.__doc__, rf"\b{name}: [^=]* = {default!r}[,)]")

    def test_attributes_and_calls_of_a_result(self):
        job = squares(60, 2)
        result = snug.Result.from_json(text=snug.fill(job).json())
        facts = {"status": "optimal", "has_layout": True, "value": 3600.0, "bound": 3600.0, "coverage": 0.36,
                 "unplaced": [{"item": "square", "quantity": 1}], "reason": "", "conflict": []}
        self.assertEqual({name: getattr(result, name) for name in facts}, facts)
        self.assertLessEqual({"media", "repeat", "placements"}, result.nests[0].keys())
        self.assertLessEqual({"item", "x", "y", "rotation"}, result.nests[0]["placements"][0].keys())
        self.assertEqual([snug.verify(result), snug.verify(result=result, job=job)], [None, None])
        for kind in ("json", "csv", "svg", "pdf", "dxf", "report"):
            self.assertIsInstance(result.render(kind=kind), bytes)
        self.assertIn("<img", result._repr_html_())
        self.assertIsNone(snug.fit(job)._repr_html_())
        self.assertIn("optimal", repr(result))
        self.assertEqual([type(result.value), type(result.nests), type(result.nests[0])], [float, list, dict])
        self.assertIsInstance(snug.verify(result, job | {"margin": 30}), str)
        with tempfile.TemporaryDirectory() as folder:
            result.save(path=f"{folder}/result.json")
            self.assertEqual(snug.read(f"{folder}/result.json"), json.loads(result.json())["job"])

    def test_progress_gets_the_value_and_the_bound(self):
        heard = []
        snug.pack(squares(50, 9), progress=lambda value, bound: heard.append((value, bound)))
        self.assertEqual(heard[-1], (3, 3))

    def test_read_logs_its_notes(self):
        with tempfile.TemporaryDirectory() as folder, self.assertLogs("snug", "WARNING") as logged:
            pathlib.Path(folder, "list.csv").write_text("width,height,flavour\n1,2,mint\n")
            snug.read(pathlib.Path(folder, "list.csv"))
        self.assertIn("flavour", "".join(logged.output))

    def test_read_takes_several_paths_and_gives_a_plain_dict(self):
        job = snug.read(EXAMPLES / "signs.csv", str(EXAMPLES / "stickers.csv"))
        self.assertEqual([type(job), type(job["items"]), type(job["items"][0])], [dict, list, dict])
        self.assertEqual(job.keys(), {"format", "unit", "media", "items"})


if __name__ == "__main__":
    unittest.main()
