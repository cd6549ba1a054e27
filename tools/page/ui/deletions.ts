// Deletes programs, and offers Undo for the last few until the user gets on with something else.
import type { Item } from '../work/bin';
import type { Program } from '../work/program';
import type { Workspace } from '../work/workspace';
import { make } from './dom';
import { Notice } from './notices';

const MOST_SHOWN = 3;

interface Deletion {
    label: string;
    item: Extract<Item, { program: Program }>;
}

export class Deletions {
    /** Takes the name that it had. */
    onUndone: (name: string) => void = () => undefined;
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
        const [undo] = this.show([{ label, item }, ...this.recent].slice(0, MOST_SHOWN));
        if (isByKey)
            undo?.focus();
    }

    /** Returns the buttons. */
    private show(recent: Deletion[]): HTMLElement[] {
        this.recent = recent;
        const buttons = recent.map(({ label, item }, index) => {
            const onclick = () => {
                this.workspace.restore(item);
                this.onUndone(item.program.name);
            };
            const ariaLabel = index > 0 ? `Undo for ${label}` : 'Undo';
            return make('button', { ariaLabel, onclick }, 'Undo');
        });
        const lines = recent.map(({ label }, index) =>
            make('li', {}, make('p', {}, `${label} was moved to the bin.`), buttons[index] ?? ''));
        if (lines.length > 0)
            this.notice.show('plain', make('ul', {}, ...lines));
        else
            this.notice.clear();
        return buttons;
    }
}
