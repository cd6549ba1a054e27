// Keeps each breakpoint on its character while the text is edited.
import { invertedEffects } from '@codemirror/commands';
import { MapMode, StateEffect, StateField, type Transaction } from '@codemirror/state';
import { samePlace, type Place } from '../engine/outcome';
import type { EditSize } from '../work/erasure';
import { overwriting } from './block_cursor';
import { offsetOf, placeOf } from './grid';

export const setBreakpoints = StateEffect.define<Place[]>();

/** For Undo. It has an offset, and how many columns the breakpoint was beyond that. */
const putBack = StateEffect.define<{ offset: number, beyond: number }>({
    map: ({ offset, beyond }, changes) => ({ offset: changes.mapPos(offset, 1), beyond }),
});

/** The one change that removes all of that range, if there is one. */
function replacementOf({ changes }: Transaction, from: number, to: number): EditSize | undefined {
    let size: EditSize | undefined;
    changes.iterChangedRanges((start, end, newStart, newEnd) => {
        if (start <= from && to <= end && start < end)
            size = { removed: end - start, inserted: newEnd - newStart };
    }, true);
    return size;
}

/** For a place at or beyond the end of its line, which it follows. */
function placeAfterLine(place: Place, edit: Transaction, overwrites: boolean): Place | undefined {
    const { startState: { doc }, changes, newDoc } = edit;
    const { from, to } = doc.line(place.line);
    const moved = changes.mapPos(to, from < to ? -1 : 1);
    const end = placeOf(newDoc, newDoc.lineAt(moved).to);
    const joinsBelow = replacementOf(edit, to, to + 1) !== undefined;
    const joinsAbove = replacementOf(edit, from - 1, from) !== undefined &&
        placeOf(newDoc, changes.mapPos(from, -1)).column > 1;
    if (from < to ? !overwrites && replacementOf(edit, from, to) : joinsAbove || joinsBelow)
        return undefined;
    if (!overwrites && !joinsBelow && samePlace(place, placeOf(doc, to)))
        return end;
    const isCovered = (joinsAbove || joinsBelow) && end.column > place.column;
    return isCovered ? undefined : { ...place, line: end.line };
}

/** Gives nothing if its character has gone. Overwriting moves no cell, and so no breakpoint. */
function placeAfter(place: Place, edit: Transaction): Place | undefined {
    const { startState, startState: { doc }, changes, newDoc } = edit;
    if (place.line > doc.lines)
        return place;
    const offset = offsetOf(doc, place);
    const overwrites = startState.field(overwriting) && newDoc.lines >= doc.lines;
    if (offset === doc.line(place.line).to)
        return placeAfterLine(place, edit, overwrites);
    const { removed = 0, inserted = 0 } = replacementOf(edit, offset, offset + 1) ?? {};
    const undoesOverwriting = removed === inserted && newDoc.lines === doc.lines &&
        (edit.isUserEvent('undo') || edit.isUserEvent('redo'));
    // Rubbing out the end of a line leaves no blanks.
    const shortensLine = removed > 0 && newDoc.lines === doc.lines &&
        placeOf(newDoc, newDoc.line(place.line).to).column <= place.column;
    if ((inserted > 0 && undoesOverwriting) || (overwrites && (inserted > 0 || shortensLine)))
        return place;
    const moved = changes.mapPos(offset, 1, MapMode.TrackAfter);
    return moved === null ? undefined : placeOf(newDoc, moved);
}

function restored({ effects, newDoc }: Transaction): Place[] {
    return effects.flatMap((effect) => {
        if (!effect.is(putBack))
            return [];
        const { line, column } = placeOf(newDoc, effect.value.offset);
        return { line, column: column + effect.value.beyond };
    });
}

export const breakpoints = StateField.define<Place[]>({
    create: () => [],
    update(places, edit) {
        if (!edit.docChanged)
            return edit.effects.find((effect) => effect.is(setBreakpoints))?.value ?? places;
        const moved = places.flatMap((one) => placeAfter(one, edit) ?? []).concat(restored(edit));
        return moved.filter((place, index) =>
            moved.findIndex((other) => samePlace(other, place)) === index);
    },
    provide: (field) => invertedEffects.of((edit) => {
        const { doc } = edit.startState;
        const places = edit.docChanged ? edit.startState.field(field) : [];
        return places.filter((place) => !placeAfter(place, edit)).map((place) => {
            const offset = offsetOf(doc, place);
            return putBack.of({ offset, beyond: place.column - placeOf(doc, offset).column });
        });
    }),
});
