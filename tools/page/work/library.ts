// The user's programs, what they gave to the examples, and which of them is open.
import { asProgram, samePrograms, type Program } from './program';
import { ifAllowed, Records } from './records';

const CURRENT_KEY = 'tapedeck/1/current';

export interface Entry {
    id: string;
    program: Program;
}

function asEntry(stored: unknown, id: string): Entry | undefined {
    const program = asProgram(stored);
    return program && { id, program };
}

function fileIn({ name, lang, text }: Program): Partial<Program> {
    return { name, lang, text };
}

export class Library extends Records<Entry> {
    readonly trials = new Records('tapedeck/trial-1/', asProgram);

    constructor() {
        super('tapedeck/1/program/', asEntry);
    }

    save(id: string, program: Program): void {
        this.set(id, { ...program, changed: Date.now() });
    }

    /** As `list`, each with a label that tells it from any other of its name. */
    labelled(): (Entry & { label: string })[] {
        const counts = new Map<string, number>();
        return this.list().reverse().map((entry) => {
            const name = entry.program.name || '(no name)';
            const count = (counts.get(name) ?? 0) + 1;
            counts.set(name, count);
            return { ...entry, label: count > 1 ? `${name} (${count})` : name };
        }).reverse();
    }

    hasName(name: string): boolean {
        return this.list().some(({ program }) => program.name === name);
    }

    /** The example, with the input and options that it was last given. */
    trialOf(example: Program): Program {
        return asProgram({ ...this.trials.get(example.name), ...fileIn(example) }) ?? example;
    }

    saveTrial(example: Program, trial: Program): void {
        if (samePrograms(example, trial) && !trial.breakpoints)
            this.trials.delete(example.name);
        else
            this.trials.set(example.name, { ...trial, text: '' });
    }

    /** The id of what this tab last had open, or in a new tab, of what any had. */
    get current(): string {
        return ifAllowed(() => sessionStorage.getItem(CURRENT_KEY)) ??
            ifAllowed(() => localStorage.getItem(CURRENT_KEY)) ?? '';
    }

    set current(id: string) {
        ifAllowed(() => sessionStorage.setItem(CURRENT_KEY, id));
        ifAllowed(() => localStorage.setItem(CURRENT_KEY, id));
    }
}
