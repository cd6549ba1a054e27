// Records in the browser's storage, each under a key of its own, so that tabs do not collide.
// They are read from there at each use, and so are never behind what another tab has written.

/** Storage can be full, or switched off. Then this gives nothing. */
export function ifAllowed<Result>(use: () => Result): Result | undefined {
    try {
        return use();
    } catch {
        return undefined;
    }
}

export const HAS_STORAGE = ifAllowed(() => localStorage.length) !== undefined;

let lastIdTime = 0;

/** Later ones sort after earlier ones. */
export function newId(): string {
    lastIdTime = Math.max(Date.now(), lastIdTime + 1);
    return lastIdTime.toString(36) + Math.random().toString(36).slice(1, 8);
}

export class Records<Value> {
    /** What storage would not take, which lasts only as long as the tab, and what it had then. */
    private readonly refused = new Map<string, { json: string, over: string | undefined }>();
    private readonly parsed = new Map<string, { json: string, value: Value | undefined }>();

    /** `parse` takes what JSON gave, and gives nothing for a record that is damaged. */
    constructor(private readonly prefix: string,
                private readonly parse: (stored: unknown, id: string) => Value | undefined) {}

    /** Newest first. */
    list(): Value[] {
        const stored = (ifAllowed(() => Object.keys(localStorage)) ?? [])
            .filter((key) => key.startsWith(this.prefix))
            .map((key) => key.slice(this.prefix.length));
        const ids = [...new Set([...stored, ...this.refused.keys()])];
        return ids.sort().reverse().flatMap((id) => this.get(id) ?? []);
    }

    unsaved(): Value[] {
        return [...this.refused.keys()].flatMap((id) => this.get(id) ?? []);
    }

    isSaved(id: string): boolean {
        return !this.refused.has(id);
    }

    get(id: string): Value | undefined {
        const json = this.refused.get(id)?.json ?? this.read(id);
        if (!json)
            return undefined;
        if (this.parsed.get(id)?.json !== json)
            this.parsed.set(id, { json, value: ifAllowed(() => this.parse(JSON.parse(json), id)) });
        return this.parsed.get(id)?.value;
    }

    set(id: string, stored: object): void {
        this.write(id, JSON.stringify(stored));
    }

    delete(id: string): void {
        this.refused.delete(id);
        this.parsed.delete(id);
        ifAllowed(() => localStorage.removeItem(this.prefix + id));
    }

    /** For when room may have been made. */
    retry(): void {
        this.refused.forEach(({ json }, id) => this.write(id, json));
    }

    /** Gives up and returns what is unsaved here, and has since been written by another tab. */
    takeOvertaken(): Value[] {
        return [...this.refused].flatMap(([id, { over }]) => {
            const value = this.get(id);
            if ((this.read(id) ?? over) === over)
                return [];
            this.refused.delete(id);
            return value ?? [];
        });
    }

    private read(id: string): string | undefined {
        return ifAllowed(() => localStorage.getItem(this.prefix + id)) ?? undefined;
    }

    private write(id: string, json: string): void {
        try {
            localStorage.setItem(this.prefix + id, json);
            this.refused.delete(id);
        } catch {
            this.refused.set(id, { json, over: this.read(id) });
        }
    }
}
