// Files that are picked or dropped, with their folders. They go only to the page's own worker.

/** @type {(entry: FileSystemEntry) => Promise<Companion[]>} */
async function filesUnder(entry) {
    if (entry.isFile) {
        const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
        return [{ path: entry.fullPath.slice(1), file }];
    }
    const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader(), found = [];
    for (;;) {
        /** @type {FileSystemEntry[]} */
        const more = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
        if (!more.length) return found;
        for (const inner of more) found.push(...await filesUnder(inner));
    }
}

/** @type {(list: FileList) => Companion[]} */
export const pickedFiles = list => [...list].map(file => ({ path: file.name, file }));

/** @type {(drop: DataTransfer) => Promise<Companion[]>} */
export async function droppedFiles(drop) {
    const entries = [...drop.items].flatMap(item => item.webkitGetAsEntry() || []);
    return entries.length ? (await Promise.all(entries.map(filesUnder))).flat() : pickedFiles(drop.files);
}

/** Those that are named like models, the fullest format first. A name that starts with a dot is hidden, or is macOS's note on another file.
 * @type {(files: Companion[], formats: string[]) => string[]} */
export function modelsAmong(files, formats) {
    const paths = files.map(({ path }) => path).filter(path => !/(^|\/)(\.|__MACOSX\/)/.test(path));
    paths.sort(new Intl.Collator("en", { numeric: true }).compare);
    const models = formats.flatMap(list => paths.filter(path => list.split(" ").some(extension => path.toLowerCase().endsWith(`.${extension}`))));
    const sure = models.filter(path => !/\.(txt|csv|xml)$/i.test(path));
    return [...new Set(sure.length ? sure : models)];
}

/** Whether it is named like something that a model asks for.
 * @type {(file: Companion) => boolean} */
export const isCompanion = ({ path }) => /\.(png|jpe?g|webp|tga|bmp|gif|psd|tiff?|dds|ktx2|hdr|mtl|bin)$/i.test(path);

/** The files as they would be beside each of the models.
 * @type {(files: Companion[], models: string[]) => Companion[]} */
export const besideModels = (files, models) =>
    [...new Set(models.map(path => path.slice(0, path.lastIndexOf("/") + 1)))].flatMap(folder => files.map(({ path, file }) => ({ path: folder + path, file })));

/** A name as the program compares it: with no folder, case or accents.
 * @param {string} path */
export const plainName = path => path.replace(/.*\//, "").normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
