// The controls for a model, and its axes. The program gives their rows, and makes each change.
import { element } from "./controls.js";

/** @type {Record<string, string>} */
const ROLES = { switch: "checkbox", choice: "radio" };

/** @type {(tag: string, className: string, textContent?: string) => HTMLElement} */
const make = (tag, className, textContent = "") => Object.assign(document.createElement(tag), { className, textContent });

let shownLabels = "";

/** @type {(row: MenuRow, index: number, send: Send) => HTMLElement} */
function makeRow({ kind, label, key, depth, other }, index, send) {
    const line = make("div", `line ${kind}`), isButton = !["fact", "slider"].includes(kind);
    const face = make(isButton ? "button" : "div", "face");
    face.append(make("span", "label", label), make("span", "value"), make("kbd", "", key));
    if (isButton) Object.assign(face, { type: "button", onclick: (/** @type {MouseEvent} */ event) => send("menu", index, event.shiftKey ? -1 : 1, 0) });
    if (ROLES[kind]) face.setAttribute("role", ROLES[kind]);
    line.style.setProperty("--depth", String(depth));
    line.append(face);
    if (other) line.append(Object.assign(make("button", "other", other), { type: "button", onclick: () => send("menu", index, -1, 0) }));
    if (kind !== "slider") return line;
    const slider = Object.assign(document.createElement("input"), { type: "range", max: "1", step: "0.001", ariaLabel: label });
    slider.addEventListener("input", () => send("menu", index, 1, slider.valueAsNumber));
    line.append(slider);
    return line;
}

/** Rows are made anew only when the list changes, so that a slider stays in the user's hand.
 * @type {(rows: MenuRow[], send: Send) => void} */
export function showMenu(rows, send) {
    const menu = element("menu"), labels = JSON.stringify(rows.map(({ kind, label }) => [kind, label]));
    if (labels !== shownLabels) {
        const focused = [...menu.children].findIndex(line => line.contains(document.activeElement));
        menu.replaceChildren(...rows.map((row, index) => makeRow(row, index, send)));
        menu.children[focused]?.querySelector("button")?.focus({ preventScroll: true });
    }
    shownLabels = labels;
    rows.forEach(({ kind, value, on, share }, index) => {
        const line = menu.children[index], face = line.children[0], slider = line.querySelector("input");
        if (face.children[1].textContent !== value) face.children[1].textContent = value;
        if (ROLES[kind] || kind === "heading") face.setAttribute(kind === "heading" ? "aria-expanded" : "aria-checked", String(on));
        if (slider && !slider.matches(":active")) slider.valueAsNumber = share;
    });
    element("add-files").hidden = !rows.some(({ kind, label }) => kind === "fact" && label.includes("was not found"));
}

/** @type {(ends: GizmoEnd[], send: Send) => void} */
export function showGizmo(ends, send) {
    const gizmo = element("gizmo");
    gizmo.hidden = !ends.length;
    ends.forEach(({ axis, negative, right, up, side }, nearness) => {
        const name = `${negative ? "-" : "+"}${"XYZ"[axis]}`;
        let end = /** @type {HTMLElement | null} */ (gizmo.querySelector(`[title="View from ${name}"]`));
        if (!end) gizmo.append(end = Object.assign(make("button", `end axis-${axis}${negative ? " negative" : ""}`, negative ? "" : name[1]), { title: `View from ${name}` }));
        Object.assign(end.style, { left: `${50 + 37 * right}%`, top: `${50 - 37 * up}%`, zIndex: nearness + 1 });
        end.onclick = () => send("view_from", side);
        if (negative) return;
        const arm = gizmo.querySelectorAll("line")[axis];
        arm.setAttribute("x2", String(37 * right));
        arm.setAttribute("y2", String(-37 * up));
    });
}
