// A language's instruction card, in which a tab parts an instruction from its meaning.
import type { Language } from '../engine/rules';
import { make, part } from './dom';

export function showCard({ title, card }: Language): void {
    const rows = card.map((line) => line.split('\t'));
    const prose = rows.filter((row) => row.length === 1).join(' ');
    const instructions = rows.flatMap(([symbols = '', meaning]) =>
        meaning === undefined ? [] : [make('dt', {}, symbols), make('dd', {}, meaning)]);
    part('card-title', 'h2').textContent = `Instructions of ${title}`;
    part('card-text', 'div').replaceChildren(make('p', {}, prose),
        make('dl', { className: 'keys' }, ...instructions));
}
