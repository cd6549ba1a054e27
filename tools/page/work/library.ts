// The user's programs, in the browser's storage. Each has a key, so that tabs do not collide.
import { asProgram, samePrograms, type Program } from './program';

const PROGRAM_KEY = 'tapedeck/1/program/';
const CURRENT_KEY = 'tapedeck/1/current';

export interface Entry {
    id: string;
    program: Program;
    changed: number; // milliseconds since 1970
}

function parse(id: string, json: string | null): Entry | undefined {
    try {
        const stored = JSON.parse(json ?? '') as { changed?: unknown };
        const program = asProgram(stored);
        return program && { id, program, changed: Number(stored.changed) || 0 };
    } catch {
        return undefined;
    }
}

/** Storage can be full, or switched off. Returns whether it did its job. */
function withStorage(use: (storage: Storage) => void): boolean {
    try {
        use(localStorage);
        return true;
    } catch {
        return false;
    }
}

export class Library {
    onChangeElsewhere: (id: string) => void = () => undefined;
    private readonly entries = new Map<string, Entry>();
    private readonly unsaved = new Set<string>();

    constructor() {
        withStorage((storage) => Object.keys(storage).forEach((key) => this.read(storage, key)));
        addEventListener('storage', ({ key, storageArea }) => {
            if (key?.startsWith(PROGRAM_KEY) && storageArea) {
                this.read(storageArea, key);
                this.onChangeElsewhere(key.slice(PROGRAM_KEY.length));
            }
        });
        addEventListener('beforeunload', (event) => {
            if (this.unsaved.size > 0)
                event.preventDefault();
        });
    }

    private read(storage: Storage, key: string): void {
        const id = key.slice(PROGRAM_KEY.length);
        if (!key.startsWith(PROGRAM_KEY) || this.unsaved.has(id))
            return;
        const entry = parse(id, storage.getItem(key));
        if (entry)
            this.entries.set(id, entry);
        else
            this.entries.delete(id);
    }

    /** Newest first, by when they were made, so that the list holds still. */
    list(): Entry[] {
        return [...this.entries.values()].sort((a, b) => a.id < b.id ? 1 : -1);
    }

    get(id: string): Entry | undefined {
        return this.entries.get(id);
    }

    isSaved(id: string): boolean {
        return !this.unsaved.has(id);
    }

    /** Returns its id, which is that of an equal program if there is one. */
    add(program: Program): string {
        const equal = this.list().find((entry) => samePrograms(entry.program, program));
        return equal?.id ?? this.create(program);
    }

    create(program: Program): string {
        const id = Date.now().toString(36) + Math.random().toString(36).slice(1, 8);
        this.save(id, program);
        return id;
    }

    save(id: string, program: Program): void {
        const changed = Date.now();
        this.entries.set(id, { id, program, changed });
        const json = JSON.stringify({ ...program, changed });
        if (withStorage((storage) => storage.setItem(PROGRAM_KEY + id, json)))
            this.unsaved.delete(id);
        else
            this.unsaved.add(id);
    }

    remove(id: string): void {
        this.entries.delete(id);
        this.unsaved.delete(id);
        withStorage((storage) => storage.removeItem(PROGRAM_KEY + id));
    }

    /** The id of the program that was last open, or the name of the example. */
    get current(): string {
        let id = '';
        withStorage((storage) => id = storage.getItem(CURRENT_KEY) ?? '');
        return id;
    }

    set current(id: string) {
        withStorage((storage) => storage.setItem(CURRENT_KEY, id));
    }
}
