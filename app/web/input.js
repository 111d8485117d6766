// Keys, the mouse and touch on the canvas, as the events that SDL would give.

const LEFT = 1, MIDDLE = 2, RIGHT = 3;

/** @type {Record<string, string>} */
const SDL_NAMES = { " ": "Space", Enter: "Return", ShiftLeft: "Left Shift", Minus: "-", Equal: "=", BracketLeft: "[", BracketRight: "]", Comma: ",", Period: "." };

/** These stay the browser's. */
const NOT_OURS = ["Tab", "F5", "F11", "F12"];

/** @param {string} name */
const inSdl = name => SDL_NAMES[name] || name.replace(/^(Key|Digit|Arrow)(?=.)/, "");

/** @typedef {(name: "key" | "pointer" | "wheel", ...values: Argument[]) => void} Send */

/** @type {(canvas: HTMLCanvasElement, send: Send, savePicture: () => void) => void} */
function followKeys(canvas, send, savePicture) {
    const held = new Set();
    canvas.addEventListener("keydown", event => {
        if (event.metaKey || NOT_OURS.includes(event.key) || ((event.ctrlKey || event.altKey) && /^\w+$/.test(event.key))) return;
        event.preventDefault();
        // A layout that has no Latin letters, or needs Shift for digits, goes by position.
        const place = inSdl(event.code), byPlace = /^[^ -~]$/.test(event.key) || (/^Digit/.test(event.code) && !/[-=+[\],.]/.test(event.key));
        const name = byPlace ? place : inSdl(event.key);
        held.add(place);
        if (name.toLowerCase() === "p") savePicture();
        else send("key", name, place, true, event.shiftKey && /^\w+$/.test(name), event.repeat);
    });
    /** @param {string} place */
    const release = place => held.delete(place) && send("key", "", place, false, false, false);
    canvas.addEventListener("keyup", event => release(inSdl(event.code)));
    canvas.addEventListener("blur", () => held.forEach(release));
}

/** One pointer drags or clicks. Two fingers pan, and pinch to zoom.
 * @type {(canvas: HTMLCanvasElement, send: Send) => void} */
function followPointers(canvas, send) {
    /** @type {Map<number, number[]>} */
    const pointers = new Map();
    let button = LEFT, spread = 0;

    /** @param {number} change */
    function report(change) {
        const [a, b = a] = pointers.values(), before = spread;
        spread = Math.hypot(a[0] - b[0], a[1] - b[1]);
        send("pointer", change, button, Math.round((a[0] + b[0]) / 2), Math.round((a[1] + b[1]) / 2));
        if (!change && spread && before) send("wheel", 5 * Math.log2(spread / before));
    }

    /** @param {PointerEvent} event */
    function track(event) {
        const box = canvas.getBoundingClientRect(), scale = canvas.width / box.width;
        pointers.set(event.pointerId, [Math.floor((event.clientX - box.left) * scale), Math.floor((event.clientY - box.top) * scale)]);
    }

    canvas.addEventListener("pointerdown", event => {
        canvas.setPointerCapture(event.pointerId);
        button = pointers.size ? RIGHT : [LEFT, MIDDLE, RIGHT][event.button] || RIGHT;
        if (pointers.size) report(-1);
        track(event);
        report(1);
    });
    canvas.addEventListener("pointermove", event => {
        if (!pointers.has(event.pointerId)) return;
        track(event);
        report(0);
    });
    canvas.addEventListener("lostpointercapture", event => {
        if (pointers.has(event.pointerId)) report(-1);
        pointers.clear();
    });
    canvas.addEventListener("contextmenu", event => event.preventDefault());
    canvas.addEventListener("wheel", event => {
        event.preventDefault();
        send("wheel", -event.deltaY / (event.deltaMode ? 3 : 100));
    }, { passive: false });
}

/** @type {(canvas: HTMLCanvasElement, send: Send, savePicture: () => void) => void} */
export function followInput(canvas, send, savePicture) {
    followKeys(canvas, send, savePicture);
    followPointers(canvas, send);
}
