// Deletes programs, and offers Undo for the last few until the user gets on with something else.
import type { ProgramItem } from '../work/bin';
import type { Workspace } from '../work/workspace';
import { make } from './dom';
import { lineWith, Notice } from './notices';

const MOST_SHOWN = 3;

interface Deletion {
    label: string;
    item: ProgramItem;
}

export class Deletions {
    onUndo: (item: ProgramItem) => void = () => undefined;
    private readonly notice = new Notice();
    private recent: Deletion[] = [];

    constructor(private readonly workspace: Workspace) {
        const { bin, library } = workspace;
        this.notice.onDismiss = () => this.recent = [];
        workspace.listen((change) => {
            const standing = this.recent.filter(({ item }) =>
                change !== 'edited' && bin.get(item.id) && !library.get(item.home));
            if (standing.length < this.recent.length)
                this.show(standing);
        });
    }

    /** The keyboard's button has gone with the row, so it is given Undo. */
    delete(id: string, label: string, isByKey: boolean): void {
        const item = this.workspace.bin.get(this.workspace.discard(id) ?? '');
        if (!item || !('program' in item))
            return;
        const [line] = this.show([{ label, item }, ...this.recent].slice(0, MOST_SHOWN));
        if (isByKey)
            line?.querySelector('button')?.focus();
    }

    /** Returns their lines. */
    private show(recent: Deletion[]): HTMLElement[] {
        this.recent = recent;
        const lines = recent.map(({ label, item }, index) => {
            const ariaLabel = index > 0 ? `Undo for ${label}` : 'Undo';
            const undo = make('button', { ariaLabel, onclick: () => this.onUndo(item) }, 'Undo');
            return lineWith(`${label} was moved to the bin.`, 'done', undo);
        });
        if (lines.length > 0)
            this.notice.show('plain', make('ul', {}, ...lines));
        else
            this.notice.clear();
        return lines;
    }
}
