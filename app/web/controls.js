// The form beside the canvas. Each control is named after its option, and changes the query.

/** @type {(id: string) => HTMLElement} */
export const element = id => /** @type {HTMLElement} */ (document.getElementById(id));

const form = /** @type {HTMLFormElement} */ (element("controls"));

/** @type {(name: string) => HTMLSelectElement} */
const select = name => /** @type {HTMLSelectElement} */ (form.elements.namedItem(name));

/** Only one of these can be seen at a time. */
const SURFACES = ["overdraw", "depth", "barycentric", "normals", "triangles", "mips"];

/** What belongs to one scene, and does not go on to the next. */
export const OF_ONE_SCENE = ["eye", "target", "up", "fov", "near", "far", "camera", "time", "animation", "variant", "clip-plane", "corners", "inspect", "step", "tour"];

/** @param {Catalogue} catalogue */
export function fillControls({ choices, scenes }) {
    select("scene").replaceChildren(...[false, true].map(heavy => {
        const group = Object.assign(document.createElement("optgroup"), { label: heavy ? "Benchmarks" : "To learn from" });
        group.append(...scenes.filter(scene => scene.heavy === heavy).map(({ name }) => new Option(name)));
        return group;
    }), Object.assign(new Option("your model", ""), { hidden: true }));
    for (const name of ["what-if", "traversal", "shading", "environment", "tone-map"])
        select(name).replaceChildren(...choices[name].filter(choice => choice !== "on").map(choice => new Option(choice)));
    select("step").replaceChildren(new Option("off", ""), ...choices.step.map(choice => new Option(choice)));
    element("overlays").replaceChildren(...choices.overlay.filter(name => !["inspector", "none"].includes(name)).map(value => {
        const label = document.createElement("label");
        label.append(Object.assign(document.createElement("input"), { type: "checkbox", name: "overlay", value }), value);
        return label;
    }));
    /** @type {HTMLFieldSetElement} */ (element("all")).disabled = false;
}

/** @param {URLSearchParams} shown */
export function showInControls(shown) {
    for (const control of form.elements) {
        if (!(control instanceof HTMLSelectElement || control instanceof HTMLInputElement) || !control.name) continue;
        const value = shown.get(control.name);
        if (control instanceof HTMLSelectElement) control.value = value || (control.name === "scene" ? "" : control.options[0].value);
        else if (control.type === "checkbox") control.checked = (value || "").split(",").includes(control.value);
        else if (control !== document.activeElement) control.value = value || "";
    }
    select("step").disabled = !shown.has("inspect");
}

/** @type {(query: URLSearchParams, name: string, on: boolean) => void} */
function setOverlay(query, name, on) {
    const rivals = on && SURFACES.includes(name) ? SURFACES : [name];
    const names = (query.get("overlay") || "").split(",").filter(other => other && !rivals.includes(other));
    if (on) names.push(name);
    if (names.length) query.set("overlay", names.join(","));
    else query.delete("overlay");
}

/** @type {(query: URLSearchParams, control: HTMLInputElement) => void} */
export function applyControl(query, { name, type, value, checked, dataset }) {
    if (name === "overlay") return setOverlay(query, value, checked);
    if (name === "scene") OF_ONE_SCENE.forEach(option => query.delete(option));
    const wanted = type === "checkbox" && !checked ? dataset.off || "off" : value.replace(/\s/g, "");
    if (wanted) query.set(name, wanted);
    else query.delete(name);
    if (name === "step" && wanted) query.set("paused", "");
    if (query.has("inspect")) return;
    query.delete("step");
    setOverlay(query, "inspector", false);
}
