// What the page, its worker and page.c say to each other.

interface Catalogue {
    /** The extensions of each format, with spaces between them, from the fullest format down. */
    formats: string[];
    keysWithCtrl: string[];
    /** `action` is the id of the one that takes up the invitation. */
    tour: { title: string, text: string, invitation: string, action: string | null }[];
}

interface View {
    /** The query of the page's address. */
    address: string;
    name: string;
    /** The name of the user's own, even while a scene is on show. */
    model: string | null;
    tourStep: number;
    paused: boolean;
    inspecting: boolean;
}

interface Picture {
    /** An address in the program's memory. */
    pixels: number;
    width: number;
    height: number;
}

/** See menu.h. */
interface MenuRow {
    kind: "heading" | "fact" | "button" | "switch" | "choice" | "list" | "text" | "slider";
    /** As name_of_row() gives it. */
    name: string;
    /** Of its action. A row that is made from the model has none, and goes by its name. */
    id: string | null;
    label: string;
    state: string;
    keys: string;
    on: boolean;
    depth: number;
    canBeAlone: boolean;
    goesBack: boolean;
    share: number;
    /** Of a list: its value, and each that it offers, with a name. */
    value?: number;
    choices?: [number, string][];
}

/** See gizmo.h. */
interface GizmoEnd {
    axis: number;
    negative: boolean;
    right: number;
    up: number;
    side: number;
}

interface Report {
    /** If there is a new one; likewise the next, which is to be saved. */
    picture: Picture | null;
    screenshot: Picture | null;
    /** Until the next turn, or -1 if only an event calls for one. */
    waitMs: number;
    frameMs: number;
    scale: number;
    threads: number;
    done: boolean;
    notice: string;
    failed: boolean;
    view: View;
    menu: MenuRow[];
    gizmo: GizmoEnd[];
    /** That draws the view, and whether the user has just asked to copy it. */
    command: string;
    copies: boolean;
    /** The path of the model that added files are for, and the names that it is missing. */
    wanted: { model: string, names: string[] };
    loading: boolean;
}

interface Companion {
    path: string;
    file: Blob;
}

type Argument = string | number | boolean;

type Call = "press" | "set" | "type" | "go" | "resize" | "least_text" | "key" | "pointer" | "wheel" | "menu" | "view_from";
type Send = (name: Call, ...values: Argument[]) => void;

type ToWorker =
    | { kind: "start", address: string, width: number, height: number }
    | { kind: "call", name: Call, values: Argument[] }
    | { kind: "open", folder: number, files: Companion[], models: string[] }
    | { kind: "shown", image: ImageData | null };

type FromWorker =
    | { kind: "ready", catalogue: Catalogue }
    | { kind: "turn", report: Report, image: ImageData | null, screenshot: ImageData | null, answered: number }
    | { kind: "crashed", cause: string };

interface Program {
    HEAPU8: Uint8Array;
    ccall(name: string, result: string | null, types: string[], values: Argument[]): string;
    FS: {
        createDataFile(folder: string, name: string | null, data: Uint8Array, read: true, write: true, own: true): void;
        mkdirTree(path: string): void;
        mount(type: object, options: { blobs: { name: string, data: Blob }[] }, path: string): void;
        unmount(path: string): void;
        filesystems: { WORKERFS: object };
    };
}

declare function createAdjugate(settings: object): Promise<Program>;
declare function importScripts(...addresses: string[]): void;
