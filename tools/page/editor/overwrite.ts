// Overwriting, in which the cursor may stand beyond a line's end. Blanks come only with a letter.
import {
    EditorSelection, Prec, StateEffect, StateField, type EditorState, type Extension,
} from '@codemirror/state';
import { EditorView, keymap, layer, type Command } from '@codemirror/view';
import type { Place } from '../engine/outcome';
import { boxOf, cellCount, offsetOf, placeOf, placeUnder, scrollToPlace } from './grid';

const setOverwriting = StateEffect.define<boolean>();
const setOverhang = StateEffect.define<number>();

export const overwriting = StateField.define({
    create: () => false,
    update: (value, { effects }) =>
        effects.find((effect) => effect.is(setOverwriting))?.value ?? value,
});

/** Columns between the end of the line and the cursor. */
const overhang = StateField.define({
    create: () => 0,
    update: (value, { effects, selection, docChanged }) =>
        effects.find((effect) => effect.is(setOverhang))?.value ??
            (selection || docChanged ? 0 : value),
});

export function cursorPlace(state: EditorState): Place {
    const { line, column } = placeOf(state.doc, state.selection.main.head);
    return { line, column: column + state.field(overhang) };
}

export function toggleOverwriting(view: EditorView): boolean {
    view.dispatch({
        effects: [setOverwriting.of(!view.state.field(overwriting)), setOverhang.of(0)],
    });
    return true;
}

function hasBlockCursor(state: EditorState): boolean {
    const { main, ranges } = state.selection;
    return state.field(overwriting) && main.empty && ranges.length === 1;
}

function moveTo(view: EditorView, place: Place): void {
    const offset = offsetOf(view.state.doc, place);
    view.dispatch({
        selection: EditorSelection.cursor(offset),
        effects: setOverhang.of(place.column - placeOf(view.state.doc, offset).column),
        userEvent: 'select',
    });
    scrollToPlace(view, cursorPlace(view.state));
}

function move(lines: number, columns: number): Command {
    return (view) => {
        if (!hasBlockCursor(view.state))
            return false;
        const { line, column } = cursorPlace(view.state);
        if (line + lines > view.state.doc.lines)
            view.dispatch({ changes: { from: view.state.doc.length, insert: '\n' } });
        moveTo(view, { line: Math.max(line + lines, 1), column: Math.max(column + columns, 1) });
        return true;
    };
}

/** What follows must stay in its column, so a blank takes the place of what is erased. */
function rubOut(view: EditorView): boolean {
    const { state, state: { doc } } = view;
    const { line, column } = cursorPlace(state);
    const to = state.selection.main.head;
    if (!hasBlockCursor(state) || column === 1)
        return false;
    if (state.field(overhang) > 0)
        return move(0, -1)(view);
    const from = offsetOf(doc, { line, column: column - 1 });
    const changes = { from, to, insert: to === doc.line(line).to ? '' : ' ' };
    view.dispatch({ changes, selection: { anchor: from }, userEvent: 'delete.backward' });
    return true;
}

function typeOver(view: EditorView, from: number, to: number, text: string): boolean {
    const { state } = view;
    if (!hasBlockCursor(state) || from !== to || text.includes('\n'))
        return false;
    const { line, column } = cursorPlace(state);
    const at = state.selection.main.head;
    const end = offsetOf(state.doc, { line, column: column + cellCount(text) });
    const insert = ' '.repeat(state.field(overhang)) + text;
    view.dispatch({
        changes: { from: at, to: end, insert },
        selection: { anchor: at + insert.length },
        scrollIntoView: true,
        userEvent: 'input.type',
    });
    return true;
}

export const overwriteMode: Extension = [
    overwriting,
    overhang,
    EditorView.inputHandler.of(typeOver),
    EditorView.editorAttributes.compute([overwriting, 'selection'],
        (state) => ({ class: hasBlockCursor(state) ? 'overwriting' : '' })),
    EditorView.domEventHandlers({
        click({ clientX, clientY }, view) {
            if (hasBlockCursor(view.state))
                moveTo(view, placeUnder(view, clientX, clientY));
        },
    }),
    Prec.high(keymap.of([
        { key: 'Insert', run: toggleOverwriting },
        { key: 'ArrowLeft', run: move(0, -1) },
        { key: 'ArrowRight', run: move(0, 1) },
        { key: 'ArrowUp', run: move(-1, 0) },
        { key: 'ArrowDown', run: move(1, 0) },
        { key: 'Backspace', run: rubOut },
    ])),
    layer({
        above: false,
        update: ({ transactions, geometryChanged }) => transactions.length > 0 || geometryChanged,
        markers: (view) => hasBlockCursor(view.state)
            ? [boxOf(view, cursorPlace(view.state), 'block-cursor')] : [],
    }),
];
