import { LICENCES, VERSION } from '../built';
import { make, part } from './dom';

export function showAbout(): void {
    part('about-title', 'h2').textContent = `tapedeck ${VERSION}`;
    part('licences', 'div').replaceChildren(...LICENCES.map(({ what, text }) =>
        make('details', {}, make('summary', {}, what), make('pre', {}, text))));
    part('about', 'dialog').showModal();
}
