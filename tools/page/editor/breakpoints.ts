// Keeps each breakpoint on its character while the text is edited.
import { invertedEffects } from '@codemirror/commands';
import { MapMode, StateEffect, StateField, type Text, type Transaction } from '@codemirror/state';
import { samePlace, type Place } from '../engine/outcome';
import type { EditSize } from '../work/erasure';
import { overwriting } from './block_cursor';
import { offsetOf, placeOf } from './grid';

export const setBreakpoints = StateEffect.define<Place[]>();

/** A breakpoint across an edit, which may make it or lose it. */
interface Move {
    from: Place | undefined;
    to: Place | undefined;
}

/** For Undo and Redo: the moves that take one edit back, and the texts that they lead between. */
const retrace = StateEffect.define<{ start: Text, end: Text, moves: Move[] }>();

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

/** For a track of 8track that the text leaves out, which keeps its distance from the last line. */
function placeBelowText(place: Place, edit: Transaction): Place | undefined {
    const { startState: { doc }, changes, newDoc } = edit;
    const lastLine = newDoc.lineAt(changes.mapPos(doc.length, -1)).number;
    return replacementOf(edit, 0, doc.length) ? undefined
        : { ...place, line: place.line + lastLine - doc.lines };
}

/** Gives nothing if its character has gone. Overwriting moves no cell, and so no breakpoint. */
function placeAfter(place: Place, edit: Transaction): Place | undefined {
    const { startState, startState: { doc }, changes, newDoc } = edit;
    if (place.line > doc.lines)
        return placeBelowText(place, edit);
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

/** Undo may take back several edits at once. It cannot retrace past a change from another tab. */
function retracedMoves({ effects, startState, newDoc }: Transaction): Move[] {
    const ways = effects.flatMap((effect) => effect.is(retrace) ? effect.value : []);
    if (!ways[0]?.start.eq(startState.doc) || !ways.at(-1)?.end.eq(newDoc))
        return [];
    return ways.map(({ moves }) => moves).reduce((soFar, moves) => moves.flatMap(({ from, to }) =>
        from ? soFar.filter((move) => move.to && samePlace(move.to, from))
            .map((move) => ({ from: move.from, to })) : { from, to }));
}

function movesOf(places: Place[], edit: Transaction): Move[] {
    const retraced = retracedMoves(edit);
    return places.flatMap((place): Move[] => {
        const known = retraced.filter(({ from }) => from && samePlace(from, place));
        return known.length > 0 ? known : [{ from: place, to: placeAfter(place, edit) }];
    }).concat(retraced.filter(({ from, to }) => !from && to));
}

export const breakpoints = StateField.define<Place[]>({
    create: () => [],
    update(places, edit) {
        if (!edit.docChanged)
            return edit.effects.find((effect) => effect.is(setBreakpoints))?.value ?? places;
        const moved = movesOf(places, edit).flatMap(({ to }) => to ?? []);
        return moved.filter((place, index) =>
            moved.findIndex((other) => samePlace(other, place)) === index);
    },
    provide: (field) => invertedEffects.of((edit) => {
        const { startState, newDoc } = edit;
        if (!edit.docChanged)
            return [];
        const moves = movesOf(startState.field(field), edit)
            .map(({ from, to }) => ({ from: to, to: from }));
        // Even one with no moves is a link between the others that are undone with it.
        return [retrace.of({ start: newDoc, end: startState.doc, moves })];
    }),
});
