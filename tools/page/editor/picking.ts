// Choosing a cell for a breakpoint. Such a click neither moves the caret nor takes the keyboard.
import { StateEffect, StateField, type Extension } from '@codemirror/state';
import { EditorView, lineNumbers, type BlockInfo } from '@codemirror/view';
import type { Place } from '../engine/outcome';
import { breakpoints } from './breakpoints';
import { placeOf, placeUnder } from './grid';

/** What chooses a cell, where it would otherwise place the caret. */
export type Picker = 'nothing' | 'a finger' | 'any pointer';

export const setPicker = StateEffect.define<Picker>();

const picker = StateField.define<Picker>({
    create: () => 'nothing',
    update: (value, { effects }) => effects.find((effect) => effect.is(setPicker))?.value ?? value,
});

/** A line's number stands for its first breakpoint, or else for its first cell that is no blank. */
function placeForLine({ state, state: { doc } }: EditorView, { from }: BlockInfo): Place {
    const { number, text } = doc.lineAt(from);
    return state.field(breakpoints).find(({ line }) => line === number) ??
        placeOf(doc, from + Math.max(text.search(/\S/), 0));
}

export function picking(pick: (place: Place) => void): Extension {
    let isFinger = false;
    const picks = ({ state }: EditorView) =>
        state.field(picker) === 'any pointer' || (state.field(picker) === 'a finger' && isFinger);
    return [
        picker,
        lineNumbers({
            domEventHandlers: {
                mousedown: () => true,
                click: (view, line) => {
                    pick(placeForLine(view, line));
                    return true;
                },
            },
        }),
        EditorView.domEventHandlers({
            pointerdown: ({ pointerType }) => void (isFinger = pointerType !== 'mouse'),
            mousedown: (_, view) => picks(view),
            click: ({ clientX, clientY }, view) => {
                if (picks(view))
                    pick(placeUnder(view, clientX, clientY));
            },
        }),
        // An editor that has the focus already would raise a phone's keyboard at any tap.
        EditorView.contentAttributes.from(picker, (value) =>
            ({ inputmode: value === 'nothing' ? 'text' : 'none' })),
        EditorView.editorAttributes.from(picker, (value) =>
            ({ class: value === 'any pointer' ? 'picking' : '' })),
    ];
}
