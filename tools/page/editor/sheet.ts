// Changes to a text that move none of its other cells.
import type { ChangeSpec, Text } from '@codemirror/state';
import type { Place } from '../engine/outcome';
import { difference, placeOf } from './grid';

export class Sheet {
    /** The cells of each line that has been touched, by its number. */
    private readonly rows = new Map<number, string[]>();
    private lines: number;

    constructor(private readonly doc: Text) {
        this.lines = doc.lines;
    }

    private row(line: number): string[] {
        const isKept = line <= Math.min(this.lines, this.doc.lines);
        const cells = this.rows.get(line) ?? [...isKept ? this.doc.line(line).text : ''];
        this.rows.set(line, cells);
        return cells;
    }

    /** Blanks are left only where something follows them. */
    erase(from: number, to: number): void {
        const [start, end] = [placeOf(this.doc, from), placeOf(this.doc, to)];
        if (to === this.doc.length)
            this.lines = start.line;
        for (let line = start.line; line <= Math.min(end.line, this.lines); line++) {
            const cells = this.row(line);
            const first = line === start.line ? start.column - 1 : 0;
            if (line < end.line || end.column > cells.length)
                cells.length = Math.min(first, cells.length);
            else
                cells.fill(' ', first, end.column - 1);
        }
    }

    /** Each line of the text starts in the same column. Returns the place after the last. */
    write({ line, column }: Place, text: string): Place {
        let end = { line, column };
        for (const [index, piece] of text.replace(/\n$/, '').split('\n').entries()) {
            if (piece === '')
                continue;
            while (this.lines < line + index)
                this.rows.set(++this.lines, []);
            const cells = this.row(line + index);
            while (cells.length < column - 1)
                cells.push(' ');
            end = { line: line + index, column };
            for (const cell of piece)
                cells[end.column++ - 1] = cell;
        }
        return end;
    }

    changes(): ChangeSpec[] {
        const { doc, lines } = this;
        const lastKept = Math.min(lines, doc.lines);
        const changes = [...this.rows].filter(([line]) => line <= lastKept).map(([line, cells]) => {
            const { from: start, text } = doc.line(line);
            const { from, to, insert } = difference(text, cells.join(''));
            return { from: start + from, to: start + to, insert };
        });
        let added = '';
        for (let line = lastKept + 1; line <= lines; line++)
            added += `\n${this.row(line).join('')}`;
        return [...changes, { from: doc.line(lastKept).to, to: doc.length, insert: added }];
    }
}
