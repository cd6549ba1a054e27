// The dialog that shows the bin.
import { decode } from '../bytes';
import { bytesIn, nameIn, type Item, type Reason } from '../work/bin';
import type { Workspace } from '../work/workspace';
import { counted, download, make, part, refill, rowButton, setText } from './dom';
import { messageOf } from './notices';
import type { Shelf } from './shelf';

const PREVIEW_BYTES = 400;

const ON_A_BOARD: Partial<Record<Reason, string>> = {
    removed: 'removed from a board',
    replaced: 'replaced on a board',
};

function history(item: Item): string {
    const what = 'file' in item ? ON_A_BOARD[item.reason] ?? 'copied from a board' : item.reason;
    const when = new Date(item.when).toLocaleString();
    return `${counted(bytesIn(item).length, 'byte')}, ${what}, ${when}`;
}

export class BinDialog {
    onPutBack: (id: string) => void = () => undefined;
    private readonly dialog = part('bin', 'dialog');
    private readonly problem = part('bin-problem', 'p');
    private readonly question = part('bin-question', 'div');
    /** What the question that is being asked would erase. */
    private doomed: string[] = [];

    constructor(private readonly workspace: Workspace, private readonly shelf: Shelf) {
        part('show-bin', 'button').onclick = () => this.open();
        part('empty-bin', 'button').onclick = () => this.ask(workspace.bin.list());
        part('erase', 'button').onclick = () => workspace.bin.takeOut(...this.doomed.splice(0));
        part('spare', 'button').onclick = () => this.ask([]);
        workspace.listen((change) => (change === 'other' || change === 'opened') && this.draw());
    }

    private open(): void {
        this.problem.textContent = '';
        this.dialog.showModal();
        this.ask([]);
    }

    /** This is the one thing that cannot be undone, so it alone asks first. */
    private ask(items: Item[]): void {
        const [only, ...others] = items;
        const what = only && others.length === 0 ? nameIn(only) : `these ${items.length}`;
        part('bin-question-text', 'p').textContent = `Erase ${what} for good?`;
        this.doomed = items.map(({ id }) => id);
        this.draw();
        if (only)
            part('spare', 'button').focus();
    }

    private leaveFor(action: () => void): void {
        try {
            action();
            this.dialog.close();
        } catch (error) {
            this.problem.textContent = messageOf(error);
        }
    }

    private row(item: Item): HTMLElement {
        const name = nameIn(item);
        const restorers = 'file' in item ? [
            rowButton('Put back', name, () => this.leaveFor(() => this.onPutBack(item.id))),
            rowButton('Open', name, () => this.leaveFor(() => this.shelf.read(item.file))),
        ] : [
            rowButton('Restore', name, () => this.leaveFor(() => this.shelf.restore(item))),
        ];
        return make('li', {}, make('span', { className: 'name', translate: false }, name),
            make('div', { className: 'row end' }, ...restorers,
                rowButton('Download', name, () => download(name || 'program', bytesIn(item))),
                rowButton('Erase', name, () => this.ask([item]))),
            make('p', { className: 'hint' }, history(item)),
            make('pre', { translate: false }, decode(bytesIn(item).subarray(0, PREVIEW_BYTES))));
    }

    private draw(): void {
        const items = this.workspace.bin.list();
        setText(part('bin-count', 'span'), items.length > 0 ? String(items.length) : '');
        if (!this.dialog.open)
            return;
        this.question.hidden = this.doomed.length === 0;
        part('empty-bin', 'button').disabled = items.length === 0;
        part('bin-is-empty', 'p').hidden = items.length > 0;
        refill(part('bin-items', 'ul'), items.map((item) => this.row(item)));
    }
}
