// What became of each file that was saved to the board, removed from it or put back.
import type { Parcel, Verdict } from '../board/errands';
import type { Undo } from '../board/visit';
import type { Bin } from '../work/bin';
import { make } from './dom';
import { lineWith, Notice } from './notices';

export function summaryOf(verdicts: Verdict[]): string {
    const [only, ...others] = verdicts;
    const good = verdicts.filter(({ outcome }) => outcome !== 'failed').length;
    if (others.length === 0)
        return only?.text ?? '';
    return good === verdicts.length ? `The ${good} files are on the board.`
        : `${good} of the ${verdicts.length} files ${good === 1 ? 'is' : 'are'} on the board.`;
}

function isRemoval({ outcome, undo }: Verdict): boolean {
    return outcome === 'done' && undo !== undefined && !undo.replacement;
}

export class BoardReport {
    onUndo: (undo: Undo) => void = () => undefined;
    onResend: (parcels: Parcel[]) => void = () => undefined;
    private readonly notice = new Notice();
    private verdicts: Verdict[] = [];

    constructor(private readonly bin: Bin) {
        this.notice.onDismiss = () => this.verdicts = [];
    }

    /** A failure stays until that file is tried again, however many others go well meanwhile. */
    add(latest: Verdict[]): void {
        const others = this.verdicts.filter(({ name, source }) =>
            !latest.some((other) => other.name === name || other.source === source));
        const failures = others.filter(({ outcome }) => outcome === 'failed');
        const removals = latest.some(isRemoval) ? others.filter(isRemoval).slice(0, 2) : [];
        const needsTelling = latest.length > 1 || latest[0]?.outcome !== 'plain';
        this.verdicts = [...needsTelling ? latest : [], ...removals, ...failures];
        this.draw();
    }

    /** What speaks of a copy goes when that leaves the bin. */
    review(): void {
        this.keepOnly(({ undo }) => !undo || this.bin.get(undo.id) !== undefined);
    }

    forgetThoseInRam(): void {
        this.keepOnly(({ isFleeting }) => !isFleeting);
    }

    private keepOnly(isTrue: (verdict: Verdict) => boolean): void {
        if (!this.verdicts.every(isTrue)) {
            this.verdicts = this.verdicts.filter(isTrue);
            this.draw();
        }
    }

    private line({ name, outcome, text, undo }: Verdict): HTMLElement {
        if (!undo)
            return lineWith(text, outcome);
        const label = outcome === 'failed' ? 'Try again' : 'Undo';
        const ariaLabel = this.verdicts.length > 1 ? `${label} for ${name}` : label;
        const onclick = () => this.onUndo(undo);
        return lineWith(text, outcome, make('button', { ariaLabel, onclick }, label));
    }

    private linesOfUnsent(): HTMLElement[] {
        const parcels = this.verdicts.flatMap(({ unsent }) => unsent ?? []);
        const names = this.verdicts.filter(({ text }) => text === '').map(({ name }) => name);
        const text = names.length > 0 ? `Never sent: ${names.join(', ')}.` : '';
        const onclick = () => this.onResend(parcels);
        const button = make('button', { onclick }, text ? 'Send the rest' : 'Send again');
        return parcels.length > 0 ? [lineWith(text, 'failed', button)] : [];
    }

    /** What went wrong comes first, since a long list has to be scrolled. */
    private draw(): void {
        const { verdicts } = this;
        const failed = verdicts.filter(({ outcome, text }) => outcome === 'failed' && text !== '');
        const good = verdicts.filter(({ outcome }) => outcome !== 'failed');
        if (verdicts.length === 0)
            return this.notice.clear();
        this.notice.show(good.length < verdicts.length ? 'bad' : 'plain', make('ul', {},
            ...failed.map((verdict) => this.line(verdict)),
            ...this.linesOfUnsent(),
            ...good.map((verdict) => this.line(verdict))));
    }
}
