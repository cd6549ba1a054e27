// Notices when most of a text is wiped out, whether at one stroke or key by key.

/** Less is only a slip of the finger being put right. */
const LEAST_WORTH_KEEPING = 3;

/** The characters that an edit takes out and puts in. */
export interface EditSize {
    removed: number;
    inserted: number;
}

function isMostOf(text: string, removed: number): boolean {
    return removed >= LEAST_WORTH_KEEPING && removed > text.length / 2;
}

export class Erasure {
    /** The text before the edits that have each removed something, and how much they have. */
    private run: { text: string, removed: number, isKept: boolean } | undefined;

    /** Takes the text before an edit. Returns any texts that should now be kept. */
    note(text: string, { removed, inserted }: EditSize): string[] {
        const run = this.run ?? { text, removed: 0, isKept: false };
        run.removed += removed;
        const isDue = !run.isKept && isMostOf(run.text, run.removed);
        const isSweep = isMostOf(text, removed);
        run.isKept ||= isDue;
        this.run = removed === 0 || (isSweep && inserted > 0) ? undefined : run;
        return [...new Set([...isDue ? [run.text] : [], ...isSweep ? [text] : []])];
    }
}
