import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { applyEdits } from "../../engine/web/pages/job/remedies.js";
import { artwork } from "./support/browser.js";
import { Server, hardJob, until } from "./support/server.js";

// Under a sanitizer the memory has no cap, and is kept after use.
const SANITIZED = Boolean(process.env.SNUG_SANITIZED);
const ROLL = [{ kind: "roll", width: 100 }];
const ENDLESS = { job: hardJob(150), options: { time: 600, threads: 1 } };

/** A job whose shortest length is `length`, and whose item tells whose it is. @param {string} id @param {number} length */
const simpleJob = (id, length) => ({
  media: ROLL,
  items: [{ id, width: 50, height: length, quantity: 2, rotate: false }],
});

/** @param {Server} server @param {string} id */
const firstLayout = (server, id) => until(async () => (await server.call("GET", `jobs/${id}`)).json.has_result);

describe("the HTTP API", () => {
  /** @type {Server} */ let server;
  before(async () => (server = await Server.start("--workers", "1", "--queue", "1", "--max-upload", "1")));
  after(() => server.end());

  test("a job goes from submission to every output, and its command gives the same layout", async () => {
    const options = { method: "skyline-sa", effort: 20, seed: 5, set: { order: "width" } };
    const { id, events, result } = await server.solve({ job: hardJob(20), options });
    assert.deepEqual([events[0].name, events[1].name, events.at(-2).name], ["status", "start", "result"]);
    assert.equal(events.at(-1).state, "done");
    assert.ok(events.some((event) => event.readings?.temperature > 0));
    assert.equal(events.findLast((event) => event.value).value, result.objective.value);
    writeFileSync(join(server.folder, "job.json"), (await server.call("GET", `jobs/${id}/job.json`)).text);
    const again = server.snug(...events[0].command_line.split(" ").slice(1), "--json");
    assert.deepEqual(JSON.parse(again).nests, result.nests);
    const marks = { txt: /^20 items/, csv: /part 20/, svg: /<svg/, pdf: /^%PDF/, dxf: /ENTITIES/, json: /snug-result/ };
    for (const name of (await server.call("GET", "about")).json.outputs) {
      const { text } = await server.call("GET", `jobs/${id}/${name}`);
      assert.match(text, marks[/** @type {keyof marks} */ (name.split(".")[1])], name);
    }
    assert.equal((await server.call("DELETE", `jobs/${id}`)).status, 204);
    assert.equal((await server.call("GET", `jobs/${id}`)).json.error.code, "not_found");
  });

  test("rules and orders pass, with ids that look like numbers", async () => {
    const items = ["007", "1e3"].map((id) => ({ id, width: 40, height: 40, order: "0815", due: "1" }));
    const rules = [
      { kind: "apart", name: "10", groups: [["007"], ["1e3"]] },
      { kind: "together", items: ["007"], within: "5 cm" },
    ];
    const job = { media: [{ kind: "sheet", width: 100, height: 100 }], items, rules };
    const { result } = await server.solve({ job, options: { effort: 200, threads: 1, "cost-of-rules": true } });
    assert.deepEqual(result.job.rules, [rules[0], { ...rules[1], within: 50 }]);
    assert.deepEqual([result.job.items[0].order, result.objective.value], ["0815", 2]);
    assert.deepEqual(result.cost_of_rules[0], { least: 1, most: 1 });
    const { error } = (await server.call("POST", "jobs", { job: { ...job, items: items.slice(0, 1) } })).json;
    assert.deepEqual([error.pointer, error.path], ["/rules", "/rules/0/groups/1/0"]);
  });

  test("a print run's terms pass as texts, and its set-ups can be compared", async () => {
    const items = [{ id: "card", width: 50, height: 50, quantity: 7, overrun: "any" }];
    const terms = { overrun: "5%", slack: "0", max_setups: "2", setup_cost: "5" };
    const job = { media: [{ kind: "sheet", width: 100, height: 100 }], items, ...terms };
    const { result } = await server.solve({ job, options: { effort: 200, threads: 1, "compare-setups": true } });
    assert.deepEqual([result.job.overrun, result.job.items[0].overrun, result.total.value], [5, "any", 7]);
    assert.deepEqual(result.trade, [{ setups: 1, status: "optimal", value: 2, bound: 2, total: 7 }]);
  });

  // A later version may add to the first release's API, but must leave all this true.
  test("every address of v1 keeps its method, its status and its fields", async () => {
    const has = (/** @type {object} */ value, /** @type {string} */ fields) => {
      for (const field of fields.match(/\S+/g) ?? []) assert.ok(field in value, `${field} in ${JSON.stringify(value)}`);
    };
    /** @param {string} route @param {number} status @param {string} [fields] @param {object | string} [body] */
    const answer = async (route, status, fields = "", body) => {
      const [method, path] = route.split(" ");
      const reply = await server.call(method, path, body);
      assert.equal(reply.status, status, `${route}: ${reply.text}`);
      has(reply.json, fields);
      return reply.json;
    };
    const upload = (await answer("POST uploads", 201, "id files")).id;
    await answer(`PUT uploads/${upload}/list.csv`, 204, "", "width,height\n10,20\n");
    await answer(`GET uploads/${upload}`, 200, "id files");
    const job = simpleJob("a", 5);
    for (const body of [{ files: ["list.csv"], from_folder: true }, { text: "width,height\n1,2" }, { job }])
      await answer(`POST read?upload=${upload}`, 200, "job notes", { ...body, options: { unit: "cm" } });
    await answer("POST generate", 200, "job notes command", {
      kind: "squares",
      options: { seed: 7, set: { count: 3 } },
    });

    const status = "id state has_result command_line";
    const options = { method: "auto", encoding: "auto", effort: 9, time: 600, threads: 1, seed: 2, set: { z3: "off" } };
    const { id } = await answer(`POST jobs?upload=${upload}`, 202, status, { job, command: "pack", options });
    const events = await server.events(id);
    const data = { status, start: "", progress: "seconds source value bound", result: "seconds headline", end: status };
    for (const [name, fields] of Object.entries(data))
      has(events.findLast((event) => event.name === name) ?? assert.fail(name), fields);
    await answer(`GET jobs/${id}`, 200, status);
    await answer(`POST jobs/${id}/stop`, 200, status);
    const outputs = "result.json result.csv result.svg result.dxf result.pdf result.txt report.pdf job.json";
    for (const name of outputs.split(" ")) await answer(`GET jobs/${id}/${name}`, 200);
    await answer(`GET jobs/${id}/result.pdf?crop-marks=false&long-pages=split&nest=1`, 200);
    await answer(`DELETE jobs/${id}`, 204);
    await answer(`DELETE uploads/${upload}`, 204);

    await answer("GET methods", 200, "methods encodings");
    const about = await answer("GET about", 200, "version limits outputs options generators examples");
    has(about.limits, "workers queue upload_bytes job_seconds keep_seconds");
    const byName = (/** @type {{ name: string }[]} */ list) => Object.fromEntries(list.map((entry) => [entry.name, 0]));
    has(byName(about.options.read), "unit columns decimal pick format rotate dpi tolerance skip-unreadable");
    has(byName(about.options.search), "method encoding set effort time threads seed");
    has(byName(about.options.output), "cut-lines crop-marks registration-marks labels long-pages");
    has(byName(about.generators), "exact-fit random shop class squares");
    has(about.options.read[0], "name type help");
    has(about.generators[0], "name summary parameters");

    assert.equal((await answer("POST jobs", 400, "error", {})).error.code, "bad_input");
    assert.equal((await answer(`GET uploads/${upload}`, 404, "error")).error.code, "not_found");
    assert.equal((await answer("GET jobs", 405, "error")).error.code, "bad_method");
  });

  test("numbers may be texts, and lengths may have units", async () => {
    const item = { id: "007", width: "2 in", height: "1.000001", quantity: "3" };
    const { result } = await server.solve({
      job: { media: [{ kind: "roll", width: "0.2m" }], gap: { x: "1cm" }, items: [item] },
    });
    assert.deepEqual(result.job.items, [{ id: "007", width: 50.8, height: 1.000001, quantity: 3 }]);
    assert.deepEqual([result.job.media[0].width, result.job.gap], [200, { x: 10, y: 0 }]);
  });

  test("bad input is refused at once, with its place", async () => {
    const good = { id: "a", width: 1, height: 1 };
    /** @type {[object, string][]} */
    const cases = [
      [{ items: [good, { width: "wide", height: 1 }] }, "/items/1/width"],
      [{ items: [good, { id: 'b": width', width: 1, height: -1 }] }, "/items/1/height"],
      [{ items: [{ width: "1,500", height: 1 }] }, "/items/0/width"],
      [{ items: [{ width: 1 }] }, "/items/0/height"],
      [{ items: [good, good] }, "/items/1/id"],
      [{ items: [{ ...good, quantity: 1.5 }] }, "/items/0/quantity"],
      [{ items: [{ ...good, quantity: "any" }] }, "/items/0"],
      [{ items: [good], media: [{ kind: "sheet", width: 5 }] }, "/media/0/height"],
      [{ items: [good], gap: -1 }, "/gap"],
      [{ items: [good, good, good] }, "/items/2/id"],
      [{ items: [["wide"]] }, "/items/0"],
      [{ items: [{ ...good, file: "a/" }] }, "/items/0/file"],
    ];
    for (const [job, pointer] of cases) {
      const { status, json } = await server.call("POST", "jobs", { job: { media: ROLL, ...job } });
      assert.deepEqual([status, json.error.code, json.error.pointer], [400, "bad_input", pointer], json.error.message);
    }
    const job = simpleJob("a", 5);
    for (const body of [
      "",
      "{",
      "[]",
      { job, comand: "fit" },
      { job, options: { method: "best" } },
      { job, options: { time: -1 } },
    ]) {
      assert.equal((await server.call("POST", "jobs", body)).status, 400, JSON.stringify(body));
    }
    const { error } = (await server.call("POST", "read", { text: "id,width,height\na,1,2\nb,3,tall\n" })).json;
    assert.deepEqual([error.row, error.column], [3, 3]);
  });

  test("an error has its whole path and its bare cause, if the place is in the request's job", async () => {
    const item = { id: 'a": b', width: 1, height: 1 };
    /** @type {[object, string, string, string][]} */
    const cases = [
      [{ items: [{ ...item, at: { x: -5, y: 0 } }] }, "/items/0/at", "/items/0/at/x", "-5 is negative"],
      [{ items: [{ ...item, angles: ["x"] }] }, "/items/0/angles", "/items/0/angles/0", '"x" is not a number'],
      [{ items: [{ ...item, value: -1 }] }, "/items/0/value", "/items/0/value", "-1 is negative"],
      [{ items: [item], gap: { y: "-1 cm" } }, "/gap", "/gap/y", "-10 is negative"],
      [{ items: [item], "a/~": "x" }, "/a~1~0", "/a~1~0", '"x" is not a number'],
    ];
    for (const [job, ...expected] of cases) {
      const { error } = (await server.call("POST", "jobs", { job: { media: ROLL, ...job } })).json;
      assert.deepEqual([error.pointer, error.path, error.cause], expected, error.message);
    }
    const { error } = (await server.call("POST", "read", { text: '{"gap": -1}' })).json;
    assert.deepEqual(error, { code: "bad_input", message: "gap: -1 is negative" });
  });

  test("the queue is bounded, and Stop keeps the best so far", async () => {
    const [running, waiting] = [await server.call("POST", "jobs", ENDLESS), await server.call("POST", "jobs", ENDLESS)];
    const third = await server.call("POST", "jobs", ENDLESS);
    assert.deepEqual([waiting.json.state, third.status, third.json.error.code], ["queued", 503, "busy"]);
    assert.ok(third.headers["retry-after"]);
    assert.equal((await server.call("GET", `jobs/${waiting.json.id}/result.svg`)).json.error.code, "no_result");
    assert.equal((await server.call("POST", `jobs/${waiting.json.id}/stop`)).json.state, "cancelled");
    await firstLayout(server, running.json.id);
    await server.call("POST", `jobs/${running.json.id}/stop`);
    assert.equal((await server.events(running.json.id)).at(-1).state, "done");
    const { text, json } = await server.call("GET", `jobs/${running.json.id}/result.json`);
    assert.equal(json.stopped, "interrupt");
    writeFileSync(join(server.folder, "stopped.json"), text);
    assert.match(server.snug("verify", "stopped.json"), /^Valid/);
  });

  test("a job that crashes fails alone, and leaves its last layout", async () => {
    const { id } = (await server.call("POST", "jobs", ENDLESS)).json;
    await firstLayout(server, id);
    process.kill(server.children()[0], "SIGSEGV");
    const end = (await server.events(id)).at(-1);
    assert.deepEqual([end.state, end.error.code, end.has_result], ["failed", "failed", true]);
    assert.equal((await server.solve({ job: simpleJob("next", 7) })).result.objective.value, 7);
  });

  test("foreign Host and Origin headers are refused", async () => {
    const { host } = new URL(server.url);
    /** @type {[Record<string, string>, number][]} */
    const cases = [
      [{ Host: "example.com" }, 403],
      [{ Origin: "http://example.com" }, 403],
      [{ Origin: "null" }, 403],
      [{ Origin: "http://127.0.0.1:1" }, 403],
      [{ Origin: `http://${host}` }, 201],
      [{ Host: "localhost:8080", Origin: "http://localhost:8080" }, 201],
    ];
    for (const [headers, status] of cases) {
      assert.equal((await server.call("POST", "uploads", undefined, headers)).status, status, JSON.stringify(headers));
    }
  });

  test("an upload is limited in size, and its names stay within it", async () => {
    const upload = `uploads/${(await server.call("POST", "uploads")).json.id}`;
    const large = Buffer.alloc(2 ** 20 + 1);
    assert.equal((await server.call("PUT", `${upload}/large`, large)).status, 413);
    assert.equal((await server.call("PUT", `${upload}/large`, large, { "Transfer-Encoding": "chunked" })).status, 413);
    for (const name of ["..", "../out", "..%2Fout", "a%5Cb", "a%0Ab", "-"]) {
      assert.equal((await server.call("PUT", `${upload}/${name}`, "x")).status, 400, name);
    }
    assert.equal(
      (await server.call("PUT", `${upload}/${encodeURIComponent("größe + 1.csv")}`, large.subarray(1))).status,
      204,
    );
    assert.deepEqual((await server.call("GET", upload)).json.files, ["größe + 1.csv"]);
  });

  test("an upload has folders, in which each list finds its own artwork", async () => {
    const id = (await server.call("POST", "uploads")).json.id;
    const files = {
      "a/list.csv": "file\nfront.pdf\n",
      "a/front.pdf": artwork(10, 10),
      "a/~$list.xlsx": "lock",
      "b/front.pdf": artwork(20, 20),
    };
    for (const [name, content] of Object.entries(files)) await server.call("PUT", `uploads/${id}/${name}`, content);
    assert.equal((await server.call("PUT", `uploads/${id}/a`, "x")).status, 400);
    const read = async (/** @type {object} */ request) =>
      (await server.call("POST", `read?upload=${id}`, request)).json;
    const { items } = (await read({ files: ["a", "b"], from_folder: true })).job;
    assert.deepEqual(
      items.map((/** @type {any} */ { file, width }) => [file, width]),
      [
        ["a/front.pdf", 10],
        ["b/front.pdf", 20],
      ],
    );
    const { id: job } = await server.solve({ job: { media: ROLL, items } }, `?upload=${id}`);
    assert.match((await server.call("GET", `jobs/${job}/result.pdf`)).text, /^%PDF/);
    assert.match((await server.call("GET", `jobs/${job}/picture.png?item=${items[0].id}`)).text, /^.PNG/);
    await server.call("PUT", `uploads/${id}/front.pdf`, artwork(30, 30));
    for (const list of ["x/front.pdf\ny/front.pdf", "front.pdf\nx/front.pdf", "x/front.pdf\nfront.pdf"]) {
      assert.equal((await read({ text: `file\n${list}\n` })).error?.code, "bad_input", list);
    }
  });

  test("the edits of every remedy make the job fit", async () => {
    const sheet = (/** @type {number} */ side) => [{ id: "sheet", kind: "sheet", width: 100, height: side }];
    const [a, b] = ["a", "b"].map((id) => ({ id, width: 48, height: 80 }));
    const pinwheel = [0, 1, 2, 3].map((at) => ({ id: `p${at}`, width: 60, height: 40 }));
    const cases = [
      [
        "fit",
        {
          media: sheet(50),
          gap: { x: 10, y: 3 },
          items: [{ id: "a", width: 48, height: 40, quantity: 2, rotate: false }],
        },
      ],
      ["fit", { media: sheet(50), items: [{ ...a, rotate: false }] }],
      ["pack", { media: sheet(50), items: [{ ...a, rotate: false, quantity: 3 }] }],
      ["fit", { media: sheet(100), guillotine: true, stages: 2, items: pinwheel }],
      ["fit", { media: sheet(100), items: [a, b], rules: [{ kind: "apart", groups: [["a"], ["b"]] }] }],
      ["pack", { media: sheet(100), items: [a, b], rules: [{ kind: "zone", items: ["a"], right: 20 }] }],
      [
        "pack",
        {
          media: sheet(100),
          max_setups: 1,
          items: [
            { ...a, height: 48, quantity: 10 },
            { ...b, height: 48, quantity: 9 },
          ],
        },
      ],
    ];
    for (const [command, job] of /** @type {[string, any][]} */ (cases)) {
      const options = { effort: 2000, threads: 1 };
      const { result } = await server.solve({ command, job, options });
      assert.ok(result.remedies.length > 0, JSON.stringify(job));
      for (const [at, text] of result.remedies.entries()) {
        const changed = structuredClone(job);
        applyEdits(changed, result.remedy_edits[at], ["sheet"]);
        if (changed.items.length > 0)
          assert.ok((await server.solve({ command, job: changed, options })).result.nests.length > 0, text);
      }
    }
  });

  test("options make rules for orders and cut panels, and the status has their notes", async () => {
    const items = ["A", "B"].map((order) => ({ id: order, order, width: 150, height: 150 }));
    const { result, events } = await server.solve({
      job: { media: ROLL, items },
      options: { orders: "apart", tile: 10, effort: 20 },
    });
    assert.deepEqual([result.job.items.length, result.nests.length], [4, 2]);
    assert.match(events[0].notes.join(), /panels/);
  });

  test("a 405 says which methods the address takes", async () => {
    const { id } = await server.solve({ job: simpleJob("a", 5) });
    for (const [method, path, allowed] of [
      ["GET", "jobs", "POST"],
      ["PUT", `jobs/${id}`, "GET, HEAD, DELETE"],
      ["PATCH", "about", "GET, HEAD"],
    ]) {
      const { status, headers } = await server.call(method, path);
      assert.deepEqual([status, headers.allow], [405, allowed]);
    }
  });

  test("a folder's files are read without earlier results and letters", async () => {
    const { id } = await server.solve({ job: simpleJob("old", 20) });
    const files = {
      "poster.pdf": artwork(40, 30),
      "nests.dxf": (await server.call("GET", `jobs/${id}/result.dxf`)).text,
      "readme.txt": "Please print this by Friday.",
    };
    const upload = (await server.call("POST", "uploads")).json.id;
    for (const [name, content] of Object.entries(files)) await server.call("PUT", `uploads/${upload}/${name}`, content);
    const request = { files: Object.keys(files), from_folder: true };
    const { json } = await server.call("POST", `read?upload=${upload}`, request);
    assert.deepEqual([json.job.items.length, json.job.items[0].id], [1, "poster"]);
    assert.match(json.notes.join(), /nests\.dxf is not read.*left out readme\.txt/);
  });

  test("a path that a job names is never read or written", async () => {
    const file = join(server.folder, "private.pdf");
    writeFileSync(file, artwork(40, 30));
    const job = { media: ROLL, items: [{ id: "a", width: 40, height: 30, file }] };
    const { id, result } = await server.solve({ job });
    assert.equal(result.job.items[0].file, "private.pdf");
    assert.equal((await server.call("GET", `jobs/${id}/result.pdf`)).status, 400);
    for (const body of [{ files: [file] }, { files: ["../request.json"] }, { text: `file,quantity\n${file},2\n` }]) {
      const { status, json } = await server.call("POST", "read", body);
      assert.deepEqual([status, json.error.message.includes(server.temporary)], [400, false], json.error?.message);
    }
    for (const option of ["output", "report"]) {
      const { json } = await server.call("GET", `jobs/${id}/result.svg?${option}=${encodeURIComponent(file)}`);
      assert.match(json.error.message, /there is no option/);
    }
    const upload = (await server.call("POST", "uploads")).json.id;
    await server.call("PUT", `uploads/${upload}/private.pdf`, artwork(40, 30));
    const uploaded = await server.solve({ job }, `?upload=${upload}`);
    await server.call("DELETE", `uploads/${upload}`);
    assert.match((await server.call("GET", `jobs/${uploaded.id}/result.pdf`)).text, /^%PDF/);
  });

  test("the file of a back is confined as that of a front is", async () => {
    const file = join(server.folder, "back.pdf");
    writeFileSync(file, artwork(40, 30));
    const upload = (await server.call("POST", "uploads")).json.id;
    await server.call("PUT", `uploads/${upload}/front.pdf`, artwork(40, 30));
    const items = [{ id: "a", width: 40, height: 30, file: "front.pdf", back: { file } }];
    const job = { media: ROLL, duplex: "short-edge", items };
    const { id, result } = await server.solve({ job }, `?upload=${upload}`);
    assert.equal(result.job.items[0].back.file, "back.pdf");
    assert.equal((await server.call("GET", `jobs/${id}/result.pdf`)).status, 400);
    const list = { text: `file,back\nfront.pdf,${file}\n` };
    assert.equal((await server.call("POST", `read?upload=${upload}`, list)).status, 400);
    await server.call("PUT", `uploads/${upload}/back.pdf`, artwork(40, 30));
    const uploaded = await server.solve({ job }, `?upload=${upload}`);
    assert.match((await server.call("GET", `jobs/${uploaded.id}/result.pdf`)).text, /^%PDF/);
  });

  test("a PDF takes the command line's options, and brings its warnings", async () => {
    const upload = (await server.call("POST", "uploads")).json.id;
    await server.call("PUT", `uploads/${upload}/${encodeURIComponent("süß, 100%.pdf")}`, artwork(40, 30));
    const job = { media: ROLL, bleed: 3, items: [{ id: "süß, 100%", width: 40, height: 30, file: "süß, 100%.pdf" }] };
    const { id } = await server.solve({ job }, `?upload=${upload}`);
    const { text, headers } = await server.call("GET", `jobs/${id}/result.pdf?cut-lines=true&nest=1`);
    assert.match(text, /CutContour/);
    assert.match(decodeURIComponent(String(headers["snug-warnings"]).split(",")[0]), /bleed.*süß, 100%/);
    assert.equal((await server.call("GET", `jobs/${id}/result.pdf?nest=2`)).status, 400);
  });
});

test("with a token, the API answers nobody else", async (context) => {
  const token = "a-token-for-this-test";
  const server = await Server.start("--token", token);
  context.after(() => server.end());
  assert.equal((await server.call("GET", "about")).status, 401);
  assert.equal((await server.call("GET", "about", undefined, { Authorization: `Bearer ${token}x` })).status, 401);
  assert.equal((await server.call("GET", "about", undefined, { Authorization: `Bearer ${token}` })).status, 200);
});

test("work that needs too much memory fails alone", { skip: SANITIZED }, async (context) => {
  const server = await Server.start("--memory", "48");
  context.after(() => server.end());
  const { status, json } = await server.call("POST", "jobs", `{"job": [${"[],".repeat(2e6)}[]]}`);
  assert.deepEqual([status, json.error.message], [500, "The work needed more than its 48 MB of memory."]);
  assert.equal((await server.call("POST", "read", { job: simpleJob("a", 1) })).status, 200);
});

test("a job is stopped at the server's time limit, and its files go in time", async (context) => {
  const server = await Server.start("--max-time", "1", "--keep", "1");
  context.after(() => server.end());
  await server.call("POST", "uploads");
  assert.equal((await server.call("POST", "jobs", ENDLESS)).status, 202);
  await until(() => server.kept().length === 0);
  assert.deepEqual(server.children(), []);
});

test("a server that ends leaves no process and no file", async (context) => {
  const server = await Server.start();
  context.after(() => server.end());
  await firstLayout(server, (await server.call("POST", "jobs", ENDLESS)).json.id);
  const [child] = server.children();
  server.process.kill("SIGTERM");
  assert.deepEqual(await server.exited, [0, null]);
  assert.deepEqual(readdirSync(server.temporary), []);
  assert.throws(() => process.kill(child, 0), { code: "ESRCH" });
});

test("each of 20 clients gets its own result or “busy”, and the memory comes back", async (context) => {
  const server = await Server.start("--workers", "2", "--queue", "6");
  context.after(() => server.end());
  /** @param {number} length */
  const client = async (length) => {
    // The padding would show in the memory if requests were kept there.
    const body =
      JSON.stringify({ job: simpleJob(`client ${length}`, length), options: { threads: 1 } }) + " ".repeat(2 ** 18);
    const { status, json } = await server.call("POST", "jobs", body);
    if (status !== 202) {
      assert.deepEqual([status, json.error.code], [503, "busy"]);
      return false;
    }
    await server.events(json.id);
    const result = (await server.call("GET", `jobs/${json.id}/result.json`)).json;
    assert.deepEqual([result.objective.value, result.nests[0].placements[0].item], [length, `client ${length}`]);
    await server.call("DELETE", `jobs/${json.id}`);
    return true;
  };
  const rounds = Number(process.env.SNUG_CLIENT_ROUNDS ?? 3);
  const memory = [server.memory()];
  let served = 0;
  for (let round = 0; round < rounds; ++round) {
    const outcomes = await Promise.all(Array.from({ length: 20 }, (_, at) => client(1 + 20 * round + at)));
    assert.ok(outcomes.includes(true));
    served += outcomes.filter(Boolean).length;
    await until(() => server.kept().length === 0);
    memory.push(server.memory());
  }
  context.diagnostic(`${served} of ${20 * rounds} served; kB before and after each round: ${memory.join(" ")}`);
  assert.ok(SANITIZED || memory[rounds] - memory[0] < 2048);
});

test("clients that stall hold up no other", async (context) => {
  const server = await Server.start();
  const { hostname, port, host } = new URL(server.url);
  const starts = ["", "GET /api/v1/ab", `POST /api/v1/jobs HTTP/1.1\r\nHost: ${host}\r\nContent-Length: 9\r\n\r\n{`];
  const stalled = Array.from({ length: 150 }, () => connect(Number(port), hostname).resume());
  context.after(() => {
    for (const socket of stalled) socket.destroy();
    return server.end();
  });
  await Promise.all(stalled.map((socket, at) => once(socket, "connect").then(() => socket.write(starts[at % 3]))));
  assert.equal((await server.solve({ job: simpleJob("a", 5) })).result.status, "optimal");
  // Had the job waited for a seat, the server would have given up on some of them first.
  assert.equal(stalled.filter((socket) => socket.readableEnded).length, 0);
});

test("a server that is started again at once removes the folder of the one that was killed", async (context) => {
  const server = await Server.start();
  context.after(() => server.end());
  await server.solve({ job: simpleJob("a", 5) });
  await server.restart();
  assert.deepEqual([readdirSync(server.temporary).length, server.kept()], [1, []]);
});
