// The debugger's picture, whose only escape codes are those that interp/view.c writes.
import { make } from './dom';

const HIGHLIGHTS = new Map([['43', 'ip'], ['46', 'dp'], ['42', 'both']]);
const SAMPLE = '0'.repeat(20);
const MOST_COLUMNS = 255;

export function drawPicture(box: HTMLElement, drawing: string): void {
    const [first = '', ...pieces] = drawing.split('\x1B[');
    box.replaceChildren(first, ...pieces.map((piece) => {
        const [, colour = '', text = ''] = /^(?:30;(\d+)m|m|K)(.*)$/s.exec(piece) ?? [];
        const className = HIGHLIGHTS.get(colour);
        return className ? make('span', { className }, text) : text;
    }));
}

export function columnsOf(box: HTMLElement): number {
    const sample = box.appendChild(make('span', {}, SAMPLE));
    const width = sample.getBoundingClientRect().width / SAMPLE.length;
    sample.remove();
    const room = box.clientWidth - 2 * parseFloat(getComputedStyle(box).paddingLeft);
    return Math.min(Math.floor(room / width), MOST_COLUMNS);
}
