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

/** Of several files, the one in the first format that is there.
 * @type {(files: Companion[], formats: string[]) => string} */
export function modelAmong(files, formats) {
    const paths = files.map(({ path }) => path), extensions = formats.flatMap(list => list.split(" "));
    return extensions.flatMap(extension => paths.filter(path => path.toLowerCase().endsWith(`.${extension}`)))[0] || paths[0];
}
