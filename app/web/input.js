// Keys anywhere on the page, and the mouse and touch on the canvas, as the viewer's events.

const LEFT = 1, MIDDLE = 2, RIGHT = 3, DOUBLE_CLICK_MS = 400;

/** How many times less precise a finger is than a mouse. */
const FINGER = 2.2;

/** @type {Record<string, string>} */
const NAMES = { " ": "Space", Escape: "Esc", PageUp: "PgUp", PageDown: "PgDn", ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓", ShiftLeft: "Shift", ShiftRight: "Shift",
                Minus: "-", Equal: "=", BracketLeft: "[", BracketRight: "]", Comma: ",", Period: ".", Semicolon: ";", Slash: "/", Backslash: "\\", Quote: "'" };

/** These stay the browser's. */
const NOT_OURS = ["Tab", "F5", "F11", "F12"];

/** @param {string} name */
const nameOf = name => NAMES[name] || name.replace(/^(Key|Digit)(?=.)/, "");

/** @type {number[] | null} Where the mouse is, while it is over the picture. */
let hovering = null;

/** Whether the control that has the focus needs the key itself.
 * @param {KeyboardEvent} event */
function isForControl({ target, key }) {
    if (target instanceof HTMLSelectElement || (target instanceof HTMLInputElement && target.type !== "checkbox")) return true;
    return !(target instanceof HTMLCanvasElement || target === document.body) && [" ", "Enter"].includes(key);
}

/** With Ctrl, only the program's own keys are taken from the browser, and not while text is selected.
 * @type {(event: KeyboardEvent, isBound: (name: string) => boolean) => string | null} */
function nameWithCtrl({ key, code, altKey }, isBound) {
    const name = /^[a-z]$/i.test(key) ? key.toUpperCase() : nameOf(code);
    return !altKey && isBound(name) && !String(getSelection()) ? name : null;
}

/** @type {(send: Send, isBound: (name: string) => boolean) => void} */
function followKeys(send, isBound) {
    const held = new Set();
    addEventListener("keydown", event => {
        if (event.metaKey || NOT_OURS.includes(event.key) || isForControl(event)) return;
        const isTypedWithAltGr = event.getModifierState("AltGraph") || (event.altKey && !/^\w+$/.test(event.key));
        const withCtrl = event.ctrlKey && nameWithCtrl(event, isBound);
        if ((event.ctrlKey || event.altKey) && !withCtrl && !isTypedWithAltGr) return;
        event.preventDefault();
        // A layout that has no Latin letters, or needs Shift for digits, goes by position.
        const place = nameOf(event.code), byPlace = /^[^ -~]$/.test(event.key) || (/^Digit/.test(event.code) && !/[-=+[\],.;/\\']/.test(event.key));
        const shiftedSign = event.shiftKey && /^[:"]$/.test(event.key), name = byPlace || shiftedSign ? place : nameOf(event.key);
        held.add(place);
        if (hovering) send("pointer", 0, 0, ...hovering, 0, 1);
        send("key", withCtrl || name, place, true, shiftedSign || (event.shiftKey && /^\w+$/.test(withCtrl || name)), event.repeat, Boolean(withCtrl));
    });
    /** @param {string} place */
    const release = place => held.delete(place) && send("key", "", place, false, false, false, false);
    addEventListener("keyup", event => release(nameOf(event.code)));
    addEventListener("blur", () => held.forEach(release));
}

/** One pointer drags or clicks. Two fingers pan, and pinch to zoom. When one of them lifts, the other waits for it to come back.
 * @type {(canvas: HTMLCanvasElement, send: Send) => void} */
function followPointers(canvas, send) {
    /** @type {Map<number, number[]>} */
    const pointers = new Map();
    let button = LEFT, density = 1, spread = 0, clicks = 0, hasPinched = false, lastPress = { x: 0, y: 0, timeStamp: -Infinity };

    /** @param {number} change */
    function report(change) {
        const [a, b = a] = pointers.values(), before = spread;
        spread = Math.hypot(a[0] - b[0], a[1] - b[1]);
        send("pointer", change, button, Math.round((a[0] + b[0]) / 2), Math.round((a[1] + b[1]) / 2), clicks, density);
        if (!change && spread && before) send("wheel", 5 * Math.log2(spread / before));
    }

    const isSteering = () => pointers.size > (hasPinched ? 1 : 0);

    /** @param {MouseEvent} event */
    function placeOf(event) {
        const box = canvas.getBoundingClientRect(), scale = canvas.width / box.width;
        return [Math.floor((event.clientX - box.left) * scale), Math.floor((event.clientY - box.top) * scale)];
    }

    /** @param {PointerEvent} event */
    const track = event => pointers.set(event.pointerId, placeOf(event));

    /** @param {PointerEvent} event */
    function countClicks({ x, y, timeStamp, pointerType }) {
        const isNear = Math.hypot(x - lastPress.x, y - lastPress.y) < (pointerType === "touch" ? 24 : 4);
        clicks = isNear && timeStamp - lastPress.timeStamp < DOUBLE_CLICK_MS ? clicks + 1 : 1;
        lastPress = { x, y, timeStamp };
    }

    canvas.addEventListener("pointerleave", () => { hovering = null; });
    canvas.addEventListener("pointerdown", event => {
        canvas.setPointerCapture(event.pointerId);
        density = canvas.width / canvas.getBoundingClientRect().width * (event.pointerType === "touch" ? FINGER : 1);
        hasPinched = pointers.size > 0;
        button = hasPinched ? RIGHT : [LEFT, MIDDLE, RIGHT][event.button] || RIGHT;
        if (hasPinched) report(-1);
        countClicks(event);
        track(event);
        report(1);
    });
    canvas.addEventListener("pointermove", event => {
        hovering = pointers.size ? null : placeOf(event);
        if (!pointers.has(event.pointerId)) return;
        track(event);
        if (isSteering()) report(0);
    });
    canvas.addEventListener("lostpointercapture", event => {
        if (!pointers.has(event.pointerId)) return;
        if (isSteering()) report(-1);
        pointers.delete(event.pointerId);
        if (isSteering()) report(1);
    });
    canvas.addEventListener("contextmenu", event => event.preventDefault());
    canvas.addEventListener("wheel", event => {
        event.preventDefault();
        if (!pointers.size) send("pointer", 0, 0, ...placeOf(event), 0, density);
        send("wheel", -(event.deltaY || (event.shiftKey ? event.deltaX : 0)) / (event.deltaMode ? 3 : 100));
    }, { passive: false });
}

/** `isBound` says whether the program has a use for that key with Ctrl.
 * @type {(canvas: HTMLCanvasElement, send: Send, isBound: (name: string) => boolean) => void} */
export function followInput(canvas, send, isBound) {
    followKeys(send, isBound);
    followPointers(canvas, send);
}
