// The form beside the canvas. Each control is named after its option, and the program makes the change.

/** @type {(id: string) => HTMLElement} */
export const element = id => /** @type {HTMLElement} */ (document.getElementById(id));

const form = /** @type {HTMLFormElement} */ (element("controls"));

/** @type {(name: string) => HTMLSelectElement} */
const select = name => /** @type {HTMLSelectElement} */ (form.elements.namedItem(name));

const ZOOMS = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];

/** @param {Catalogue} catalogue */
export function fillControls({ choices, scenes, keys }) {
    select("scene").replaceChildren(...[false, true].map(heavy => {
        const group = Object.assign(document.createElement("optgroup"), { label: heavy ? "Benchmarks" : "To learn from" });
        group.append(...scenes.filter(scene => scene.heavy === heavy).map(({ name }) => new Option(name)));
        return group;
    }), Object.assign(new Option("your model", ""), { hidden: true }));
    for (const name of ["what-if", "traversal", "show-pass", "shading", "environment", "tone-map"])
        select(name).replaceChildren(...choices[name].filter(choice => choice !== "on").map(choice => new Option(choice)));
    select("step").replaceChildren(new Option("off", ""), ...choices.step.map(choice => new Option(choice)));
    select("zoom").replaceChildren(new Option("off", ""), ...ZOOMS.map(zoom => new Option(`${zoom}×`, String(zoom))));
    element("overlays").replaceChildren(...choices.overlay.filter(name => !["inspector", "none"].includes(name)).map(value => {
        const label = document.createElement("label");
        label.append(Object.assign(document.createElement("input"), { type: "checkbox", name: "overlay", value }), value);
        label.dataset.does = ["colour", "roughness", "metalness", "uv", "mapped-normals"].includes(value) ? "material channel" : `${value} overlay`;
        return label;
    }));
    for (const control of /** @type {NodeListOf<HTMLElement>} */ (form.querySelectorAll("[data-does]"))) {
        const textContent = keys[control.dataset.does || ""];
        if (textContent && !control.querySelector("kbd")) control.append(Object.assign(document.createElement("kbd"), { textContent }));
    }
    /** @type {HTMLFieldSetElement} */ (element("all")).disabled = false;
}

/** @type {(shown: URLSearchParams, model: string | null) => void} */
export function showInControls(shown, model) {
    for (const control of form.elements) {
        if (!(control instanceof HTMLSelectElement || control instanceof HTMLInputElement) || !control.name) continue;
        const value = shown.get(control.name) || "";
        if (control.name === "zoom") control.value = String(ZOOMS.find(zoom => zoom >= parseInt(value)) || "");
        else if (control instanceof HTMLSelectElement) control.value = value || (control.name === "scene" ? "" : control.options[0].value);
        else if (control.name === "refine") Object.assign(control, { checked: Boolean(value) });
        else if (control.type === "checkbox") control.checked = value.split(",").includes(control.value);
        else if (control !== document.activeElement) control.value = value;
    }
    Object.assign(select("scene").options[select("scene").length - 1], { hidden: !model, text: model || "" });
    select("step").disabled = !shown.has("inspect");
}

/** @param {HTMLInputElement} control */
function valueOf({ name, type, value, checked, dataset }) {
    if (name === "overlay") return (checked ? "+" : "-") + value;
    return type === "checkbox" && !checked ? dataset.off || "off" : value.replace(/\s/g, "");
}

/** A list that was worked by the keyboard keeps the focus. Otherwise the keys go back to the picture.
 * @type {(change: (name: string, value: string) => void, open: (files: FileList) => void, giveKeysBack: () => void) => void} */
export function followControls(change, open, giveKeysBack) {
    let byKeyboard = false;
    form.addEventListener("keydown", () => { byKeyboard = true; });
    form.addEventListener("pointerdown", () => { byKeyboard = false; });
    form.addEventListener("focusout", () => { byKeyboard = false; });
    form.addEventListener("submit", event => event.preventDefault());
    form.addEventListener("click", event => event.detail && event.target instanceof Element && event.target.closest("button") && giveKeysBack());
    form.addEventListener("change", event => {
        const control = /** @type {HTMLInputElement} */ (event.target);
        if (control.files) open(control.files);
        else if (control.name) change(control.name, valueOf(control));
        if (control.files) control.value = "";
        if (!byKeyboard || control.type === "text") giveKeysBack();
    });
}
