// The page: it shows the worker's pictures, and keeps the controls, the tour and the address in step.
import { element } from "./dom.js";
import { besideModels, droppedFiles, isCompanion, modelsAmong, pickedFiles, plainName } from "./files.js";
import { showGizmo } from "./gizmo.js";
import { followInput } from "./input.js";
import { followFocus, showMenu } from "./menu.js";

const MOST_PIXELS = 1280 * 720, LEAST_WIDTH = 720, ADDRESS_DELAY_MS = 400, ISOMETRIC = 7, LEAST_TEXT_PX = 10;

const canvas = /** @type {HTMLCanvasElement} */ (element("picture"));
const given = new URLSearchParams(location.search);
const statedSize = /^([1-9]\d{0,3})x([1-9]\d{0,3})$/i.exec(given.get("size") || "");

/** @type {Worker} */
let worker;
/** @type {Catalogue} */
let catalogue;
/** @type {View} */
let view = { address: "", name: "", model: null, tourStep: 0, paused: false, inspecting: false };
/** @type {string | null} The program's last, or null while the page is saying what it waits for. */
let notice = null;
/** @type {Companion[][]} The files of each drop, by the number of its folder. */
let drops = [];
/** @type {Report["wanted"]} */
let wanted = { model: "", names: [] };
let sent = 0, settled = 0, addressTimer = 0, tourStep = 0, size = [0, 0], openingFile = "", hasRestarted = false;
let hasActed = false, hasWrittenAddress = false, isGoingBack = false;

/** @param {ToWorker} message */
function post(message) {
    if (message.kind !== "shown") sent++;
    if (message.kind === "open" || (message.kind === "call" && message.name !== "least_text")) hasActed = true;
    worker.postMessage(message, message.kind === "shown" && message.image ? [message.image.data.buffer] : []);
}

/** @type {Send} */
function send(name, ...values) {
    if (name === "set" && values[0] === "scene") sayWaiting("Building the scene");
    post({ kind: "call", name, values });
}

/** @type {(text: string, failed?: boolean) => void} */
function say(text, failed = false) {
    element("notice").textContent = text;
    element("notice").classList.toggle("failed", failed);
    element("dismiss").hidden = !failed;
}

/** @param {string} what */
function sayWaiting(what) {
    say(`${what}…`);
    notice = null;
}

function wantedSize() {
    if (statedSize) return [Number(statedSize[1]), Number(statedSize[2])];
    const { clientWidth: width, clientHeight: height } = element("screen");
    const sharpest = Math.max(1, Math.min(devicePixelRatio, LEAST_WIDTH / width));
    const scale = Math.min(sharpest, Math.sqrt(MOST_PIXELS / (width * height)));
    return [width, height].map(side => Math.max(Math.round(side * scale), 64));
}

/** A step of the tour, or another scene, is a place that Back returns to. Other changes replace the address.
 * @param {string} address */
const placeOf = address => ["tour", "scene"].map(name => new URLSearchParams(address).get(name)).join();

function writeAddress() {
    const text = [view.address, statedSize && `size=${size.join("x")}`].filter(Boolean).join("&");
    if (isGoingBack || location.search.slice(1) === text) return;
    const isNewPlace = hasWrittenAddress && placeOf(text) !== placeOf(location.search);
    history[isNewPlace ? "pushState" : "replaceState"](null, "", text ? `?${text}` : location.pathname);
}

/** A button that is hidden or disabled would drop the keyboard's focus.
 * @param {Element | null} focused */
function keepFocusInTour(focused) {
    if (!(focused instanceof HTMLButtonElement) || !focused.id.startsWith("tour-")) return;
    if (!tourStep) element("tour-start").focus();
    else if (focused.id === "tour-start" || focused.disabled || focused.hidden) element("tour-next").focus();
}

/** @param {number} number counted from 1, or 0 for none */
function showTour(number) {
    if (number === tourStep) return;
    tourStep = number;
    element("tour").hidden = !number;
    if (!number) return;
    const { title, text, invitation, action } = catalogue.tour[number - 1];
    element("tour-title").textContent = `${number} of ${catalogue.tour.length}: ${title}`;
    element("tour-text").textContent = text;
    element("tour-hint").textContent = action ? "" : invitation;
    Object.assign(element("tour-try"), { hidden: !action, textContent: invitation[0].toUpperCase() + invitation.slice(1), onclick: () => send("press", action || "", 1) });
    Object.assign(element("tour-back"), { disabled: number === 1 });
    element("tour-next").textContent = number < catalogue.tour.length ? "Next" : "Finish";
}

/** @param {Report} report */
function showView(report) {
    const changed = settled !== sent || JSON.stringify(report.view) !== JSON.stringify(view);
    view = report.view;
    const tellsOfCrash = hasRestarted && !hasActed;
    if (report.notice !== notice && !tellsOfCrash) say(report.notice.replace(/\/files\/\d+\//g, ""), report.failed);
    notice = report.notice;
    settled = sent;
    if (isGoingBack) hasWrittenAddress = isGoingBack = false;
    if (!report.loading) openingFile = "";
    if (!changed) return;
    element("close-inspector").hidden = !view.inspecting || given.has("frames") || view.tourStep > 0;
    const focused = document.activeElement, stepBefore = tourStep;
    showTour(view.tourStep);
    if (tourStep !== stepBefore) keepFocusInTour(focused);
    element("pause").textContent = view.paused ? "Play" : "Pause";
    document.title = `${view.name} - Adjugate`;
    if (!hasWrittenAddress || placeOf(view.address) !== placeOf(location.search)) writeAddress();
    hasWrittenAddress = true;
    if (!addressTimer) addressTimer = setTimeout(() => { addressTimer = 0; writeAddress(); }, ADDRESS_DELAY_MS);
}

/** Without a secure connection there is no clipboard, so the command is shown too. It follows the view until it is closed.
 * @param {Report} report */
function showCommand({ command, copies }) {
    if (element("command").textContent !== command) element("command").textContent = command;
    if (!copies) return;
    element("copied").hidden = false;
    navigator.clipboard?.writeText(command).catch(() => say("Copy the command from above the controls."));
}

/** @type {(report: Report, image: ImageData | null, isCurrent: boolean) => void} */
function showTurn(report, image, isCurrent) {
    if (image) {
        if (canvas.width !== image.width || canvas.height !== image.height) Object.assign(canvas, { width: image.width, height: image.height });
        /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d")).putImageData(image, 0, 0);
        const scaled = report.scale < 1 ? `, drawn at ${Math.round(100 * report.scale)}%` : "";
        element("speed").textContent =
            `${image.width}×${image.height}${scaled}: ${report.frameMs.toFixed(1)} ms on ${report.threads} thread${report.threads > 1 ? "s" : ""}`;
    }
    showCommand(report);
    wanted = report.wanted;
    element("add-files").hidden = !wanted.names.length;
    if (isCurrent) showView(report);
    if (isCurrent) showMenu(report.menu, send);
    showGizmo(report.gizmo, send);
    Object.assign(canvas.dataset, { state: report.done ? "done" : "running", frameMs: report.frameMs, threads: report.threads });
}

/** A model that takes all the memory ends the program. It then starts again on the scene before.
 * @param {string} cause */
function recover(cause) {
    worker.terminate();
    canvas.dataset.state = "failed";
    const file = openingFile;
    hasRestarted = true;
    hasActed = false;
    if (file) startWorker();
    say(file ? `${file}: it is more than a browser can hold (${cause})` : `Adjugate has stopped: ${cause}`, true);
}

/** A phone shows the canvas much smaller than its pixels. */
function fitText() {
    const density = size[0] / element("screen").clientWidth;
    if (!statedSize && density > 1.2) send("least_text", Math.round(LEAST_TEXT_PX * density));
}

function startWorker() {
    worker = new Worker("worker.js");
    worker.onerror = event => recover(event.message || "it needs to be served, with WebAssembly SIMD");
    worker.onmessage = (/** @type {MessageEvent<FromWorker>} */ { data }) => {
        if (data.kind === "crashed") recover(data.cause);
        if (data.kind === "ready") catalogue = data.catalogue;
        if (data.kind === "ready") Object.assign(element("all"), { disabled: false });
        if (data.kind !== "turn") return;
        if (data.screenshot) savePicture(data.screenshot);
        showTurn(data.report, data.image, data.answered === sent);
        const handBack = () => post({ kind: "shown", image: data.image });
        if (data.image && !given.has("frames")) requestAnimationFrame(handBack);
        else handBack();
    };
    size = wantedSize();
    sent = 0;
    settled = -1;
    openingFile = "";
    drops = [];
    post({ kind: "start", address: location.search.slice(1), width: size[0], height: size[1] });
    fitText();
}

/** @param {Companion[]} files */
function addToModel(files) {
    const [, folder, model] = /^\/files\/(\d+)\/(.*)/.exec(wanted.model) || [], earlier = drops[Number(folder)];
    const known = [...wanted.names, ...earlier.map(({ path }) => path)].map(plainName);
    if (!files.some(({ path }) => known.includes(plainName(path)))) return say(`${files[0].path}: it is no model, and ${model} does not ask for it`, true);
    earlier.push(...besideModels(files, [model]));
    sayWaiting(`Opening ${openingFile = model}`);
    post({ kind: "open", folder: Number(folder), files: earlier, models: [] });
}

/** Textures and the like, with no model among them, are added to the model that wants them.
 * @param {Companion[]} files */
function openFiles(files) {
    if (!files.length) return say("There is no model in this folder.", true);
    let models = modelsAmong(files, catalogue ? catalogue.formats : []);
    if (!models.length && wanted.model && files.some(isCompanion)) return addToModel(files);
    if (!models.length) models = [(files.find(({ path }) => !/(^|\/)\./.test(path)) || files[0]).path];
    sayWaiting(`Opening ${openingFile = models[0]}`);
    post({ kind: "open", folder: drops.push(files) - 1, files, models });
}

/** @param {ImageData} image */
function savePicture(image) {
    const sheet = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
    /** @type {CanvasRenderingContext2D} */ (sheet.getContext("2d")).putImageData(image, 0, 0);
    sheet.toBlob(blob => {
        if (!blob) return;
        const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: "adjugate.png" });
        link.click();
        setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    });
}

/** @type {Record<string, () => void>} */
const BUTTONS = {
    "open": () => element("files").click(),
    "add-files": () => element("files").click(),
    "dismiss": () => say(""),
    "close-command": () => { element("copied").hidden = true; },
    "isometric": () => send("view_from", ISOMETRIC),
    "tour-back": () => send("press", "tour", -1),
    "tour-next": () => send("press", "tour", 1),
    "tour-leave": () => send("set", "tour", 0),
};

for (const [id, act] of Object.entries(BUTTONS)) element(id).addEventListener("click", act);
for (const button of document.querySelectorAll("button")) if (button.dataset.action) button.onclick = () => send("press", button.dataset.action || "", 1);
const picker = /** @type {HTMLInputElement} */ (element("files"));
picker.onchange = () => {
    if (picker.files?.length) openFiles(pickedFiles(picker.files));
    picker.value = "";
};
followFocus(() => canvas.focus({ preventScroll: true }));
addEventListener("popstate", () => {
    isGoingBack = true;
    send("go", location.search.slice(1));
});
addEventListener("dragover", event => event.preventDefault());
addEventListener("drop", event => {
    event.preventDefault();
    if (event.dataTransfer) droppedFiles(event.dataTransfer).then(openFiles, cause => say(String(cause), true));
});
followInput(canvas, send, name => Boolean(catalogue) && catalogue.keysWithCtrl.includes(name));

if (statedSize) element("screen").style.setProperty("--stated-width", `${statedSize[1]}px`);
element("screen").classList.toggle("stated", Boolean(statedSize));
startWorker();
new ResizeObserver(() => {
    if (String(wantedSize()) === String(size)) return;
    send("resize", ...size = wantedSize());
    fitText();
}).observe(element("screen"));
