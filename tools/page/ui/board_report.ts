// What became of each file that was saved to the board, removed from it or put back.
import type { Undo, Verdict } from '../board/errands';
import type { Bin } from '../work/bin';
import { make } from './dom';
import { Notice } from './notices';
import { once } from './pointing';

export function summaryOf(verdicts: Verdict[]): string {
    const [only, ...others] = verdicts;
    const good = verdicts.filter(({ outcome }) => outcome !== 'failed').length;
    return others.length === 0 ? only?.text ?? ''
        : `${good} of the ${verdicts.length} files ${good === 1 ? 'is' : 'are'} on the board.`;
}

export class BoardReport {
    onUndo: (undo: Undo) => void = () => undefined;
    private readonly notice = new Notice();
    private verdicts: Verdict[] = [];

    constructor(private readonly bin: Bin) {
        this.notice.onDismiss = () => this.verdicts = [];
    }

    /** A failure stays until that file is tried again, however many others go well meanwhile. */
    add(latest: Verdict[]): void {
        const standing = this.verdicts.filter(({ outcome, name, source }) => outcome === 'failed' &&
            !latest.some((other) => other.name === name || other.source === source));
        const needsTelling = latest.length > 1 || latest[0]?.outcome !== 'plain';
        this.verdicts = [...needsTelling ? latest : [], ...standing];
        this.draw();
    }

    /** What speaks of a copy goes when that leaves the bin. */
    review(): void {
        const standing = this.verdicts.filter(({ undo }) => !undo || this.bin.get(undo.id));
        if (standing.length < this.verdicts.length) {
            this.verdicts = standing;
            this.draw();
        }
    }

    private line({ name, outcome, text, undo }: Verdict): HTMLElement {
        const line = make('li', { className: outcome }, make('p', {}, text));
        if (undo) {
            const label = outcome === 'failed' ? 'Try again' : 'Undo';
            const ariaLabel = this.verdicts.length > 1 ? `${label} for ${name}` : label;
            const onclick = () => this.onUndo(undo);
            line.append(once(make('button', { ariaLabel, onclick }, label)));
        }
        return line;
    }

    private draw(): void {
        const hasFailed = this.verdicts.some(({ outcome }) => outcome === 'failed');
        if (this.verdicts.length === 0)
            return this.notice.clear();
        this.notice.show(hasFailed ? 'bad' : 'plain',
            make('ul', {}, ...this.verdicts.map((verdict) => this.line(verdict))));
    }
}
