// The form beside the canvas. The program gives its rows, from its table of actions, and makes each change.
import { element, make } from "./dom.js";

/** A row whose action has a place of its own in the page goes there.
 * @type {(row: MenuRow) => HTMLElement | null} */
const placeOf = ({ id }) => document.querySelector(`[data-action="${id}"]`);

/** An id such as "overlay=tiles" is a name and a value, as in an address.
 * @type {(row: MenuRow, send: Send) => HTMLElement} */
function makeControl(row, send) {
    const { kind, id, label } = row, [name, value = "on"] = (id || "").split("=");
    if (kind === "list") {
        const list = Object.assign(document.createElement("select"), { name });
        list.onchange = () => send("set", name, Number(list.value));
        return list;
    }
    const input = Object.assign(document.createElement("input"), { name, ariaLabel: label, autocomplete: "off" });
    if (kind === "text") return Object.assign(input, { placeholder: name === "inspect" ? "X,Y" : "", onchange: () => send("type", name, input.value.replace(/\s/g, "")) });
    if (kind === "slider") return Object.assign(input, { type: "range", max: "1", step: "0.001", oninput: () => send("menu", row.name, 1, input.valueAsNumber) });
    return Object.assign(input, { type: "checkbox", value, onchange: () => id ? send("set", id, Number(input.checked)) : send("menu", row.name, 1, 0) });
}

/** @type {(row: MenuRow, send: Send) => HTMLElement} */
function makeLine(row, send) {
    const { kind, id, label, depth } = row, isButton = ["heading", "button", "choice"].includes(kind);
    /** @param {number} step */
    const press = step => id ? send("press", id, step) : send("menu", row.name, step, 0);
    /** @type {(text: string, step: number) => HTMLElement} */
    const otherButton = (text, step) => Object.assign(make("button", "other", text), { type: "button", onclick: () => press(step) });
    const line = make("div", `line ${kind}${kind === "switch" && id && label.length < 13 ? " half" : ""}`);
    const face = make(isButton ? "button" : kind === "fact" || kind === "slider" ? "div" : "label", "face");
    face.append(make("span", "label", label), ["list", "text"].includes(kind) ? makeControl(row, send) : make("span", "state"), make("kbd", ""));
    if (kind === "switch") face.prepend(makeControl(row, send));
    if (kind === "choice") face.setAttribute("role", "radio");
    if (isButton) Object.assign(face, { type: "button", onclick: (/** @type {MouseEvent} */ event) => press(event.shiftKey ? -1 : 1) });
    line.style.setProperty("--depth", String(depth));
    line.append(face);
    if (kind === "slider") line.append(makeControl(row, send));
    if (kind === "button" && row.goesBack) line.append(otherButton("−", -1), otherButton("+", 1));
    if (row.canBeAlone) line.append(otherButton("only", -1));
    return line;
}

/** @type {(target: Element | null, text: string) => void} */
function setText(target, text) {
    if (target && target.textContent !== text) target.textContent = text;
}

/** @type {(line: HTMLElement, row: MenuRow) => void} */
function showRow(line, { kind, state, keys, on, share, value, choices }) {
    const input = line.querySelector("input"), list = line.querySelector("select");
    setText(line.querySelector(".state"), state);
    setText(line.querySelector("kbd"), keys);
    if (kind === "heading" || kind === "choice") line.children[0].setAttribute(kind === "heading" ? "aria-expanded" : "aria-checked", String(on));
    if (list && choices && list.dataset.choices !== String(choices)) {
        list.replaceChildren(...choices.map(([number, name]) => new Option(name, String(number))));
        list.dataset.choices = String(choices);
    }
    if (list && list.value !== String(value)) list.value = String(value);
    if (input && kind === "switch") input.checked = on;
    if (input && kind === "text" && input !== document.activeElement) input.value = state;
    if (input && kind === "slider" && !input.matches(":active")) input.valueAsNumber = share;
}

/** @type {Map<string, HTMLElement>} By all that they were made from. */
let lines = new Map();

/** A line lasts as long as its row, so that a control stays in the user's hand.
 * @type {(rows: MenuRow[], send: Send) => void} */
export function showMenu(rows, send) {
    const menu = element("menu"), before = lines;
    let next = menu.firstElementChild;
    lines = new Map();
    for (const row of rows) {
        const name = JSON.stringify([row.name, row.label, row.depth]), place = placeOf(row);
        if (lines.has(name) || place instanceof HTMLButtonElement) continue;
        const line = before.get(name) || makeLine(row, send);
        lines.set(name, line);
        showRow(line, row);
        if (place && !place.contains(line)) place.replaceChildren(line);
    }
    for (const [name, line] of before) {
        if (lines.has(name)) continue;
        if (line === next) next = next.nextElementSibling;
        line.remove();
    }
    for (const line of lines.values()) {
        if (line === next) next = next.nextElementSibling;
        else if (!line.closest("[data-action]")) menu.insertBefore(line, next);
    }
}

/** A list that was worked by the keyboard keeps the focus. Otherwise the keys go back to the picture.
 * @type {(giveKeysBack: () => void) => void} */
export function followFocus(giveKeysBack) {
    const form = element("controls");
    let byKeyboard = false;
    form.addEventListener("keydown", () => { byKeyboard = true; });
    form.addEventListener("pointerdown", () => { byKeyboard = false; });
    form.addEventListener("focusout", () => { byKeyboard = false; });
    form.addEventListener("submit", event => event.preventDefault());
    form.addEventListener("click", event => event.detail && event.target instanceof Element && event.target.closest("button") && giveKeysBack());
    form.addEventListener("change", ({ target }) => (!byKeyboard || (target instanceof HTMLInputElement && target.type === "text")) && giveKeysBack());
}
