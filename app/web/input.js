// Keys anywhere on the page, and the mouse and touch on the canvas, as the events that SDL would give.

const LEFT = 1, MIDDLE = 2, RIGHT = 3;

/** @type {Record<string, string>} */
const SDL_NAMES = { " ": "Space", Enter: "Return", ShiftLeft: "Left Shift", ShiftRight: "Right Shift", Minus: "-", Equal: "=", BracketLeft: "[", BracketRight: "]",
                    Comma: ",", Period: ".", Semicolon: ";", Slash: "/", Backslash: "\\", Quote: "'" };

/** These stay the browser's. */
const NOT_OURS = ["Tab", "F5", "F11", "F12"];

/** @param {string} name */
const inSdl = name => SDL_NAMES[name] || name.replace(/^(Key|Digit|Arrow)(?=.)/, "");

/** @type {number[] | null} Where the mouse is, while it is over the picture. */
let hovering = null;

/** Whether the control that has the focus needs the key itself.
 * @param {KeyboardEvent} event */
function isForControl({ target, key }) {
    if (target instanceof HTMLSelectElement || (target instanceof HTMLInputElement && target.type !== "checkbox")) return true;
    return !(target instanceof HTMLCanvasElement || target === document.body) && [" ", "Enter"].includes(key);
}

/** @param {Send} send */
function followKeys(send) {
    const held = new Set();
    addEventListener("keydown", event => {
        if (event.metaKey || NOT_OURS.includes(event.key) || isForControl(event) || ((event.ctrlKey || event.altKey) && /^\w+$/.test(event.key))) return;
        event.preventDefault();
        // A layout that has no Latin letters, or needs Shift for digits, goes by position.
        const place = inSdl(event.code), byPlace = /^[^ -~]$/.test(event.key) || (/^Digit/.test(event.code) && !/[-=+[\],.;/\\']/.test(event.key));
        const shiftedSign = event.shiftKey && /^[:"]$/.test(event.key), name = byPlace || shiftedSign ? place : inSdl(event.key);
        held.add(place);
        if (hovering) send("pointer", 0, 0, ...hovering);
        send("key", name, place, true, shiftedSign || (event.shiftKey && /^\w+$/.test(name)), event.repeat);
    });
    /** @param {string} place */
    const release = place => held.delete(place) && send("key", "", place, false, false, false);
    addEventListener("keyup", event => release(inSdl(event.code)));
    addEventListener("blur", () => held.forEach(release));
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

    /** @param {MouseEvent} event */
    function placeOf(event) {
        const box = canvas.getBoundingClientRect(), scale = canvas.width / box.width;
        return [Math.floor((event.clientX - box.left) * scale), Math.floor((event.clientY - box.top) * scale)];
    }

    /** @param {PointerEvent} event */
    const track = event => pointers.set(event.pointerId, placeOf(event));

    canvas.addEventListener("pointerleave", () => { hovering = null; });
    canvas.addEventListener("pointerdown", event => {
        canvas.setPointerCapture(event.pointerId);
        button = pointers.size ? RIGHT : [LEFT, MIDDLE, RIGHT][event.button] || RIGHT;
        if (pointers.size) report(-1);
        track(event);
        report(1);
    });
    canvas.addEventListener("pointermove", event => {
        hovering = pointers.size ? null : placeOf(event);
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
        if (!pointers.size) send("pointer", 0, 0, ...placeOf(event));
        send("wheel", -(event.deltaY || (event.shiftKey ? event.deltaX : 0)) / (event.deltaMode ? 3 : 100));
    }, { passive: false });
}

/** @type {(canvas: HTMLCanvasElement, send: Send) => void} */
export function followInput(canvas, send) {
    followKeys(send);
    followPointers(canvas, send);
}
