// Finding and making elements.

/** @type {(id: string) => HTMLElement} */
export const element = id => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(tag: string, className: string, textContent?: string) => HTMLElement} */
export const make = (tag, className, textContent = "") => Object.assign(document.createElement(tag), { className, textContent });
