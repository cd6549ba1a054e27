// Whatever was deleted, replaced or removed, here or on a board. Only the user empties it.
import { fromBase64, sameBytes, toBase64, type NamedBytes } from '../bytes';
import { asProgram, fileOf, samePrograms, type Program } from './program';
import { newId, Records } from './records';

/** A copy is what a board's file is called until the board says that it has let go of it. */
const REASONS = ['deleted', 'replaced', 'copied', 'removed'] as const;
export type Reason = typeof REASONS[number];

/** A program of the page's, with the id that it had, or else a board's file. */
export type Contents = { program: Program, home: string } | { file: NamedBytes };
export type Item = Contents & { id: string, reason: Reason, when: number };
export type ProgramItem = Extract<Item, { program: Program }>;

export function nameIn(contents: Contents): string {
    return 'file' in contents ? contents.file.name : contents.program.name;
}

export function bytesIn(contents: Contents): Uint8Array {
    return 'file' in contents ? contents.file.bytes : fileOf(contents.program);
}

function sameContents(a: Contents, b: Contents): boolean {
    if ('file' in a && 'file' in b)
        return a.file.name === b.file.name && sameBytes(a.file.bytes, b.file.bytes);
    return 'program' in a && 'program' in b && samePrograms(a.program, b.program);
}

function asItem(stored: unknown, id: string): Item | undefined {
    const fields = Object(stored) as Record<string, unknown>;
    const { name, bytes, home, when } = fields;
    const reason = REASONS.find((known) => known === fields.reason) ?? 'deleted';
    const label = { id, reason, when: Number(when) || 0 };
    if (typeof name === 'string' && typeof bytes === 'string')
        return { ...label, file: { name, bytes: fromBase64(bytes) } };
    const program = asProgram(stored);
    return program && { ...label, program, home: typeof home === 'string' ? home : id };
}

export class Bin extends Records<Item> {
    onChange: () => void = () => undefined;

    constructor() {
        super('tapedeck/bin-1/', asItem);
    }

    /** Returns its id. */
    add(contents: Contents, reason: Reason): string {
        const id = newId();
        this.put(id, contents, reason);
        return id;
    }

    /** It takes the place of any that is just the same, unless it may yet be taken out again. */
    put(id: string, contents: Contents, reason: Reason): void {
        const fields = 'file' in contents
            ? { name: contents.file.name, bytes: toBase64(contents.file.bytes) }
            : { ...contents.program, home: contents.home };
        this.set(id, { ...fields, reason, when: Date.now() });
        if (reason !== 'copied' && this.isSaved(id)) {
            this.holding(contents).filter((item) => item.id !== id)
                .forEach((item) => this.delete(item.id));
        }
        this.onChange();
    }

    holding(contents: Contents): Item[] {
        return this.list().filter((item) => sameContents(item, contents));
    }

    takeOut(...ids: string[]): void {
        ids.forEach((id) => this.delete(id));
        this.onChange();
    }
}
