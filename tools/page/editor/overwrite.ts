// Overwriting. CodeMirror works out each edit as if inserting, and this recasts it to move nothing.
import {
    EditorSelection, EditorState, Transaction, type ChangeSet, type Extension, type TransactionSpec,
} from '@codemirror/state';
import { ViewPlugin, type EditorView, type ViewUpdate } from '@codemirror/view';
import type { Place } from '../engine/outcome';
import {
    beyond, blockCursor, cursorAt, cursorPlace, hasBlockCursor, overwriting, type Cursor,
} from './block_cursor';
import { offsetOf, placeOf } from './grid';
import { Sheet } from './sheet';

const RECAST = ['input.type', 'input.paste', 'input.drop', 'move.drop', 'delete.cut',
    'delete.selection', 'delete.backward'];
/** An edit that is recast already. History joins one of this name to the composition before it. */
const COMPOSED = 'input.type.compose';

/** What an edit to that state comes to when it overwrites. */
function recast(state: EditorState, edit: ChangeSet): Cursor & { changes: ChangeSet } {
    const sheet = new Sheet(state.doc);
    const writes: [Place, string][] = [];
    edit.iterChanges((from, to, _from, _to, inserted) => {
        const isAtCursor = from === to && to === state.selection.main.head;
        if (from < to)
            sheet.erase(from, to);
        writes.push([isAtCursor ? cursorPlace(state) : placeOf(state.doc, from), String(inserted)]);
    });
    const written = writes.filter(([, text]) => text !== '');
    const ends = (written.length > 0 ? written : writes).map((write) => sheet.write(...write));
    const changes = state.changes(sheet.changes());
    const doc = changes.apply(state.doc);
    if (ends.length <= 1)
        return { changes, ...cursorAt(doc, ends[0] ?? cursorPlace(state)) };
    const cursors = ends.map((end) => EditorSelection.cursor(offsetOf(doc, end)));
    return { changes, selection: EditorSelection.create(cursors) };
}

/** Backspace at the start of a line, which is the one way to undo an Enter. */
function joinsLines(edit: Transaction): boolean {
    return edit.isUserEvent('delete.backward') && edit.newDoc.lines < edit.startState.doc.lines;
}

function recastEdit(edit: Transaction): TransactionSpec | TransactionSpec[] {
    const { startState: state } = edit;
    if (!edit.docChanged || !state.field(overwriting) || edit.isUserEvent(COMPOSED))
        return edit;
    if (edit.isUserEvent('delete') && state.field(beyond))
        return [];
    if (!RECAST.some((kind) => edit.isUserEvent(kind)) || joinsLines(edit))
        return edit;
    // CodeMirror would put a line that was copied whole before the cursor's line.
    const changes = !edit.isUserEvent('input.paste') || !hasBlockCursor(state) ? edit.changes
        : state.changes({ from: state.selection.main.head, insert: insertedBy(edit) });
    const userEvent = edit.annotation(Transaction.userEvent);
    return { ...recast(state, changes), userEvent, scrollIntoView: true };
}

function insertedBy({ changes }: Transaction): string {
    let text = '';
    changes.iterChanges((_from, _to, _newFrom, _newTo, inserted) => text += String(inserted));
    return text;
}

/**
 * A dead key or an input method owns its text until it has finished, and loses its place if the
 * text around that changes. So it inserts, and all that it did is recast at its end.
 */
class Composition {
    private sofar: { start: EditorState, edit: ChangeSet } | undefined;

    constructor(private readonly view: EditorView) {}

    update({ transactions }: ViewUpdate): void {
        for (const one of transactions.filter(({ docChanged }) => docChanged)) {
            const { startState, changes } = one;
            if (!one.isUserEvent(COMPOSED) || !startState.field(overwriting))
                this.sofar = undefined;
            else if (this.sofar)
                this.sofar.edit = this.sofar.edit.compose(changes);
            else
                this.sofar = { start: startState, edit: changes };
        }
        if (this.sofar)
            setTimeout(() => this.finish());
    }

    destroy(): void {
        this.sofar = undefined;
    }

    finish(): void {
        const { view, sofar } = this;
        if (!sofar || view.compositionStarted)
            return;
        const { start, edit } = sofar;
        const { changes, ...cursor } = recast(start, edit);
        const instead = edit.invert(start.doc).compose(changes);
        view.dispatch({ ...cursor, changes: instead, userEvent: COMPOSED });
        this.sofar = undefined;
    }
}

export const overwriteMode: Extension = [
    blockCursor,
    EditorState.transactionFilter.of(recastEdit),
    ViewPlugin.fromClass(Composition, {
        eventObservers: {
            compositionend() {
                setTimeout(() => this.finish());
            },
            keydown() {
                this.finish();
            },
        },
    }),
];
