// Runs the program off the page's thread, so that a slow frame holds up nothing else.
"use strict";

const MOST_THREADS = 16;
const threads = self.crossOriginIsolated ? Math.min(navigator.hardwareConcurrency, MOST_THREADS) : 1;

/** @type {Program} */
let program;
/** @type {ImageData | null} The page hands each picture back, as new memory is slow to touch. */
let spare = null;
let timer = 0, answered = 0, pageIsBusy = false, turnIsDue = false;
const mounted = new Set();

/** @type {(message: FromWorker, transfer?: Transferable[]) => void} */
const tell = (message, transfer = []) => self.postMessage(message, { transfer });

/** @type {(name: string, result: string | null, ...values: Argument[]) => string} */
const call = (name, result, ...values) =>
    program.ccall(`page_${name}`, result, values.map(value => typeof value), values);

/** @param {unknown} cause */
const crash = cause => tell({ kind: "crashed", cause: cause instanceof Error ? cause.message : String(cause) });

/** @type {(picture: Picture, room: ImageData | null) => ImageData} */
function copyOut({ pixels, width, height }, room) {
    const image = room && room.width === width && room.height === height ? room : new ImageData(width, height);
    image.data.set(program.HEAPU8.subarray(pixels, pixels + image.data.length));
    return image;
}

function takeTurn() {
    turnIsDue = pageIsBusy;
    if (pageIsBusy) return;
    /** @type {Report} */
    const report = JSON.parse(call("turn", "string"));
    const image = report.picture && copyOut(report.picture, spare), screenshot = report.screenshot && copyOut(report.screenshot, null);
    if (image) spare = null;
    tell({ kind: "turn", report, image, screenshot, answered }, image ? [image.data.buffer] : []);
    pageIsBusy = true;
    if (report.waitMs >= 0) planTurn(report.waitMs);
}

/** @param {number} waitMs */
function planTurn(waitMs) {
    clearTimeout(timer);
    turnIsDue = waitMs === 0 && pageIsBusy;
    if (!turnIsDue) timer = setTimeout(takeTurn, waitMs);
}

/** @type {(address: string, width: number, height: number) => Promise<void>} */
async function start(address, width, height) {
    const folder = threads > 1 ? "threads" : "single", script = new URL(`${folder}/adjugate.js`, location.href).href;
    importScripts(script);
    const font = fetch("font.ttf").then(response => response.arrayBuffer());
    // The renderer keeps its helpers, while loading borrows as many again. Each of three chores takes one.
    program = await createAdjugate({
        mainScriptUrlOrBlob: script,
        locateFile: (/** @type {string} */ name) => `${folder}/${name}`,
        helpers: threads > 1 ? 2 * (threads - 1) + 3 : 0,
        printErr: () => {},
    });
    program.FS.createDataFile("/font.ttf", null, new Uint8Array(await font), true, true, true);
    if (!call("start", "boolean", address, threads, width, height)) throw new Error("it could not start");
    tell({ kind: "ready", catalogue: JSON.parse(call("catalogue", "string")) });
}

/** Each drop has a folder of its own, and a file is read only if a model asks for it. With no models named, the one that wants files is read again.
 * @type {(folder: string, files: Companion[], models: string[]) => void} */
function openFiles(folder, files, models) {
    const byPath = new Map(files.map(({ path, file }) => [path, file]));
    if (mounted.has(folder)) program.FS.unmount(folder);
    program.FS.mkdirTree(folder);
    program.FS.mount(program.FS.filesystems.WORKERFS, { blobs: [...byPath].map(([name, data]) => ({ name, data })) }, folder);
    mounted.add(folder);
    if (!models.length) return void call("reload", null);
    call("start_files", null);
    for (const path of models) call("add_file", null, `${folder}/${path}`);
    call("open_files", null);
}

/** @param {ToWorker} message */
async function obey(message) {
    if (message.kind === "shown") {
        pageIsBusy = false;
        spare = message.image || spare;
        if (turnIsDue) takeTurn();
        return;
    }
    if (message.kind === "start") await start(message.address, message.width, message.height);
    if (message.kind === "open") openFiles(`/files/${message.folder}`, message.files, message.models);
    if (message.kind === "call") call(message.name, null, ...message.values);
    answered++;
    planTurn(0);
}

let earlier = Promise.resolve();
self.onmessage = event => { earlier = earlier.then(() => obey(event.data)).catch(crash); };
