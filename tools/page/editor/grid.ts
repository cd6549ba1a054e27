// The text as a grid, in which a code point is a column, and a place may lie beyond the text.
import type { Text } from '@codemirror/state';
import { RectangleMarker, type EditorView } from '@codemirror/view';
import type { Place } from '../engine/outcome';

function cellCount(text: string): number {
    return text.length - (text.match(/[\uDC00-\uDFFF]/g)?.length ?? 0);
}

/** The one change that turns a text into another, with their common start and end left alone. */
export function difference(before: string, after: string) {
    // A new #! line goes above the text, even if that starts with a # too.
    if (after.startsWith('#!') && after.endsWith(`\n${before}`))
        return { from: 0, to: 0, insert: after.slice(0, after.length - before.length) };
    const splitsPair = (index: number) => /[\uDC00-\uDFFF]/.test(before.charAt(index));
    const shorter = Math.min(before.length, after.length);
    let [from, kept] = [0, 0];
    while (from < shorter && before[from] === after[from])
        from++;
    from -= Number(from > 0 && splitsPair(from));
    while (from + kept < shorter && before.at(-1 - kept) === after.at(-1 - kept))
        kept++;
    kept -= Number(splitsPair(before.length - kept));
    return { from, to: before.length - kept, insert: after.slice(from, after.length - kept) };
}

export function placeOf(doc: Text, offset: number): Place {
    const line = doc.lineAt(offset);
    return { line: line.number, column: cellCount(line.text.slice(0, offset - line.from)) + 1 };
}

/** The offset of that place, or else of the end of its line. Lines beyond count as the last. */
export function offsetOf(doc: Text, { line, column }: Place): number {
    const { from, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
    let index = 0;
    for (let left = column - 1; left > 0 && index < text.length; left--)
        index += (text.codePointAt(index) ?? 0) > 0xFFFF ? 2 : 1;
    return from + index;
}

export function placeUnder(view: EditorView, x: number, y: number): Place {
    const offset = view.posAtCoords({ x, y }, false);
    const nearest = placeOf(view.state.doc, offset);
    const left = view.coordsAtPos(offset)?.left ?? x;
    const below = y - view.documentTop - view.lineBlockAt(offset).top;
    return {
        line: Math.max(nearest.line + Math.floor(below / view.defaultLineHeight), 1),
        column: Math.max(nearest.column + Math.floor((x - left) / view.defaultCharacterWidth), 1),
    };
}

/** A cell's box, from the corner of what scrolls. */
export function boxOf(view: EditorView, place: Place, className: string): RectangleMarker {
    const { state: { doc }, scrollDOM, defaultCharacterWidth: width } = view;
    const height = view.defaultLineHeight;
    const offset = offsetOf(doc, place);
    const nearest = placeOf(doc, offset);
    const frame = scrollDOM.getBoundingClientRect();
    // Text that is out of sight has no coordinates.
    const left = view.coordsAtPos(offset)?.left ??
        view.contentDOM.getBoundingClientRect().left + (nearest.column - 1) * width;
    const top = view.documentTop + view.lineBlockAt(offset).top;
    return new RectangleMarker(className,
        left + (place.column - nearest.column) * width - frame.left + scrollDOM.scrollLeft,
        top + (place.line - nearest.line) * height - frame.top + scrollDOM.scrollTop,
        width, height);
}

/** Unlike CodeMirror's own, this leaves the page where it is, and so the buttons too. */
export function scrollToPlace(view: EditorView, place: Place): void {
    const { left, top, height } = boxOf(view, place, '');
    const scroller = view.scrollDOM;
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = scroller;
    const gutter = view.contentDOM.offsetLeft;
    if (top < scrollTop || top + height > scrollTop + clientHeight)
        scroller.scrollTop = top - clientHeight / 2;
    if (left < scrollLeft + gutter || left + height > scrollLeft + clientWidth)
        scroller.scrollLeft = left - (gutter + clientWidth) / 2;
}
