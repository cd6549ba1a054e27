import { make } from './dom';

/** In a card's line, tabs part an instruction from its meaning. */
export function showCard(box: HTMLElement, card: string[]): void {
    const rows = card.map((line) => line.split(/\t+/));
    const prose = rows.filter((row) => row.length === 1).join(' ');
    const instructions = rows.flatMap(([symbols = '', meaning]) =>
        meaning === undefined ? []
            : [make('dt', { translate: false }, symbols), make('dd', {}, meaning)]);
    box.replaceChildren(make('p', {}, prose), make('dl', { className: 'keys' }, ...instructions));
}
