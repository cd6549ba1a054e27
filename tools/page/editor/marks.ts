// The debugger's pointers and breakpoints, drawn behind the text.
import { StateEffect, StateField, type Extension } from '@codemirror/state';
import { EditorView, layer, type LayerMarker } from '@codemirror/view';
import type { Pointer } from '../engine/messages';
import { breakpoints } from './breakpoints';
import { boxOf } from './grid';

export const setMarks = StateEffect.define<Pointer[]>();

const marks = StateField.define<Pointer[]>({
    create: () => [],
    update: (value, { effects }) => effects.find((effect) => effect.is(setMarks))?.value ?? value,
});

function markers(view: EditorView): LayerMarker[] {
    const { state, state: { doc }, viewport } = view;
    const first = doc.lineAt(viewport.from).number;
    const last = viewport.to === doc.length ? Infinity : doc.lineAt(viewport.to).number;
    const stops = state.field(breakpoints).map((place) => ({ ...place, kind: 'breakpoint' }));
    return [...state.field(marks), ...stops].filter(({ line }) => line >= first && line <= last)
        .map((mark) => boxOf(view, mark, `mark ${mark.kind}`));
}

export const debuggerMarks: Extension = [
    marks,
    layer({
        above: false,
        markers,
        update: (update) => update.geometryChanged || update.viewportChanged ||
            update.startState.field(marks) !== update.state.field(marks) ||
            update.startState.field(breakpoints) !== update.state.field(breakpoints),
    }),
    EditorView.editorAttributes.from(marks, ({ length }) => ({ class: length ? 'marked' : '' })),
];
