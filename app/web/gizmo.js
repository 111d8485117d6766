// The model's axes, whose ends can be clicked for the standard views.
import { element, make } from "./dom.js";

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
