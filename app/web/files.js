// Files that are picked or dropped, with their folders. They go only to the page's own worker.

/** Of several files, the first kind that is there is the model. */
const KINDS = ["glb", "gltf", "vrm", "3mf", "obj", "ply", "stl", "off", "xyz", "pts", "zip", "gz"];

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

/** @type {(files: Companion[]) => string} */
export function modelAmong(files) {
    const paths = files.map(({ path }) => path);
    return KINDS.flatMap(kind => paths.filter(path => path.toLowerCase().endsWith(`.${kind}`)))[0] || paths[0];
}
