// The shapes of the API's documents. A job that is being edited holds each number as text, so that no decimal changes.

/**
 * @typedef {{ [field: string]: unknown }} Fields
 * @typedef {Fields & { id?: string, quantity?: string, rotate?: boolean, file?: string, page?: string,
 *   back?: { file?: string, page?: string }, outline?: string[][], holes?: string[][][], angles?: string[],
 *   at?: Fields, material?: string, order?: string, kept_angles?: string[], drawing?: Drawing }} DraftItem
 * @typedef {Fields & { kind: string, name?: string, items?: string[], first?: string[], then?: string[],
 *   groups?: string[][] }} DraftRule
 * @typedef {Fields & { id?: string, kind: "roll" | "sheet", material?: string, defects?: Fields[] }} DraftMedium
 * @typedef {Fields & { unit: string, items: DraftItem[], media: DraftMedium[], rules?: DraftRule[] }} DraftJob
 * @typedef {"pack" | "fit" | "fill" | "strips"} Command
 * @typedef {{ job: DraftJob, notes: string[], command?: Command, columns?: string[] }} Reading
 */

/**
 * `files` has the digest of each file's content, by its name; it is empty for a file that was never seen. `wishes` are
 * the options for orders and tiles. `shelved` are the media of the kind that is not in use. A job is `named` if
 * the user typed its name.
 * @typedef {Record<string, string>} FileList
 * @typedef {{ job: DraftJob, command: Command, files: FileList, wishes: Fields,
 *   named?: boolean, shelved?: { unit: string, media: DraftMedium[] } }} Draft
 */

/**
 * An origin tells which job a run is of: by the `key` to compare, and by the `draft` as JSON.
 * @typedef {{ key: string, draft: string, files: FileList }} Origin
 * @typedef {{ status: Status, origin: Origin, text?: string, seconds?: number, headline?: string, over?: boolean,
 *   abandoned?: boolean, borrowed?: boolean, opened?: boolean, fault?: Fault }} SavedRun
 */

/**
 * @typedef {{ layer?: string, ink?: string, stroke?: string, fill?: string, width?: number, dashes?: number[],
 *   even_odd?: boolean, fill_opacity?: number }} Pen
 * @typedef {{ pen: number, role?: string, path?: string, text?: string, frame?: number[], anchor?: string }} Mark
 * @typedef {{ pens: Pen[], marks: Mark[], svg?: string, frame?: number[] }} Drawing
 */

/**
 * @typedef {{ x: number, y: number, width: number, height: number }} Rectangle
 * @typedef {{ id: string, width?: number, height?: number, quantity: number | "any", bleed?: number, at?: object,
 *   outline?: number[][], holes?: number[][][], path?: string, material?: string, file?: string, back?: object,
 *   drawing?: Drawing, order?: string, due?: string }} Item
 * @typedef {{ kind: string, name?: string, left?: number, right?: number, bottom?: number, top?: number }} Rule
 * @typedef {{ id: string, kind: string, width: number, height?: number, max_length?: number,
 *   cost?: number, defects?: Rectangle[] }} Medium
 * @typedef {{ unit: string, media: Medium[], items: Item[], bleed?: number, kerf?: number, name?: string,
 *   rules?: Rule[], bars?: boolean, min_offcut?: object,
 *   max_setups?: number, setup_cost?: number, gap?: number | { x: number, y: number },
 *   margin?: number | { left: number, right: number, bottom: number, top: number } }} Job
 * @typedef {{ item: string, x: number, y: number, rotation: number }} Placement
 * @typedef {{ stage: number, x?: number, y?: number, from: number, to: number, trim?: boolean }} Cut
 * @typedef {{ media: string, length?: number, repeat: number, placements: Placement[], cuts?: Cut[], offcuts?: Rectangle[],
 *   strips?: { strip: number, y: number }[] }} Nest
 * @typedef {{ item: string, quantity: number }} Tally
 * @typedef {{ item?: string, medium?: string, rule?: number, field?: string, value?: unknown }} Edit
 * @typedef {{ setups: number, status: string, value?: number, bound?: number, total?: number }} SetupTrade
 * @typedef {{ command: Command, status: string, stopped: string, coverage?: number, reason?: string,
 *   found_by?: string, objective?: { name: string, value: number, bound: number }, nests: Nest[],
 *   strips?: { height: number, count: number, placements: Placement[] }[], conflict?: Tally[], unplaced: Tally[],
 *   extra?: Tally[], remedies?: string[], total?: { setups: number, value: number, bound: number },
 *   remedy_edits?: Edit[][], conflict_rules?: number[], trade?: SetupTrade[], job: Job }} Result
 */

/**
 * @typedef {{ code: string, message: string, pointer?: string, path?: string, cause?: string, file?: string,
 *   row?: number, column?: number, images?: string[], faults?: Fault[] }} Fault
 * @typedef {{ id: string, state: string, has_result: boolean, command_line: string, notes?: string[],
 *   error?: Fault }} Status
 * @typedef {{ seconds: number, value?: number, bound?: number, readings?: Record<string, number> }} Progress
 * @typedef {{ name: string, default: string, help: string, choices?: string[], min?: number, max?: number,
 *   whole?: boolean }} Parameter
 * @typedef {{ name: string, summary: string, parameters: Parameter[] }} Generator
 * @typedef {Generator & { commands: Command[] }} Method
 * @typedef {{ name: string, type: string, help: string }} Option
 * @typedef {{ version: string, limits: { upload_bytes: number }, generators: Generator[], examples: string[],
 *   pictures: boolean,
 *   options: { read: Option[], output: Option[] }, methods: Method[],
 *   encodings: { name: string, summary: string }[] }} Catalogue
 * @typedef {{ method: string, encoding: string, set: Record<string, string> }} MethodChoice
 */

export {};
