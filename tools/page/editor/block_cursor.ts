// Overwrite's cursor, which may stand beyond a line's end or below the text without changing it.
import {
    Prec, StateEffect, StateField, type EditorState, type Extension, type Text,
    type TransactionSpec,
} from '@codemirror/state';
import { EditorView, keymap, layer, type Command } from '@codemirror/view';
import { samePlace, type Place } from '../engine/outcome';
import { boxOf, offsetOf, placeOf, placeUnder, scrollToPlace } from './grid';

export type Cursor = Pick<TransactionSpec, 'selection' | 'effects'>;

export const setOverwriting = StateEffect.define<boolean>();
const setBeyond = StateEffect.define<Place>();

export const overwriting = StateField.define({
    create: () => false,
    update: (value, { effects }) =>
        effects.find((effect) => effect.is(setOverwriting))?.value ?? value,
});

/** Where the cursor is, if the text has no such place. */
export const beyond = StateField.define<Place | undefined>({
    create: () => undefined,
    update: (value, { effects, selection, docChanged }) => {
        const isLeft = selection || docChanged || effects.some((one) => one.is(setOverwriting));
        return effects.find((effect) => effect.is(setBeyond))?.value ??
            (isLeft ? undefined : value);
    },
});

export function cursorPlace(state: EditorState): Place {
    return state.field(beyond) ?? placeOf(state.doc, state.selection.main.head);
}

export function cursorAt(doc: Text, place: Place): Cursor {
    const anchor = place.line > doc.lines ? doc.length : offsetOf(doc, place);
    const effects = samePlace(place, placeOf(doc, anchor)) ? [] : setBeyond.of(place);
    return { selection: { anchor }, effects };
}

export function toggleOverwriting(view: EditorView): boolean {
    view.dispatch({ effects: setOverwriting.of(!view.state.field(overwriting)) });
    return true;
}

export function hasBlockCursor(state: EditorState): boolean {
    const { main, ranges } = state.selection;
    return state.field(overwriting) && main.empty && ranges.length === 1;
}

function moveTo(view: EditorView, { line, column }: Place): boolean {
    const place = { line: Math.max(line, 1), column: Math.max(column, 1) };
    view.dispatch({ ...cursorAt(view.state.doc, place), userEvent: 'select' });
    scrollToPlace(view, place);
    return true;
}

function move(lines: number, columns: number): Command {
    return (view) => {
        const { line, column } = cursorPlace(view.state);
        return hasBlockCursor(view.state) &&
            moveTo(view, { line: line + lines, column: column + columns });
    };
}

/** Below the text there is nothing to break or to join, so such keys only move. */
function whenBelow(target: (place: Place) => Place): Command {
    return (view) => {
        const place = cursorPlace(view.state);
        return place.line > view.state.doc.lines && moveTo(view, target(place));
    };
}

function stepBack(view: EditorView): boolean {
    const place = view.state.field(beyond);
    return place !== undefined && (place.column > 1 ? move(0, -1) : move(-1, 0))(view);
}

export const blockCursor: Extension = [
    overwriting,
    beyond,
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
        { key: 'Enter', run: whenBelow(({ line }) => ({ line: line + 1, column: 1 })) },
        { key: 'Home', run: whenBelow(({ line }) => ({ line, column: 1 })) },
        { key: 'End', run: whenBelow(({ line }) => ({ line, column: 1 })) },
        { key: 'Backspace', run: stepBack, shift: stepBack },
    ])),
    layer({
        above: false,
        update: ({ transactions, geometryChanged }) => transactions.length > 0 || geometryChanged,
        markers: (view) => hasBlockCursor(view.state)
            ? [boxOf(view, cursorPlace(view.state), 'block-cursor')] : [],
    }),
];
