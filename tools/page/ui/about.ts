import { LICENCES, VERSION } from '../built';
import { encode } from '../bytes';
import { download, make, part } from './dom';

/** Call it before anything has changed the document, which is then still the file that it was. */
export function prepareAbout(): void {
    const pristine = document.documentElement.cloneNode(true) as HTMLElement;
    part('save-page', 'button').onclick = () =>
        // eslint-disable-next-line no-restricted-properties -- it is only read
        download('tapedeck.html', encode(`<!DOCTYPE html>\n${pristine.outerHTML}`));
    part('show-about', 'button').onclick = () => {
        part('about-title', 'h2').textContent = `tapedeck ${VERSION}`;
        part('licences', 'div').replaceChildren(...LICENCES.map(({ what, text }) =>
            make('details', {}, make('summary', {}, what), make('pre', {}, text))));
        part('about', 'dialog').showModal();
    };
}
