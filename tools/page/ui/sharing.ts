// The address: Share writes it, and a link that is opened fills the editor.
import { Refusal } from '../engine/core';
import type { Rules } from '../engine/rules';
import { fragmentOf, programIn } from '../work/fragment';
import type { Desk } from './desk';
import { make, part } from './dom';
import { guarded, tell } from './notices';
import type { Shelf } from './shelf';

function setFragment(fragment: string): void {
    history.replaceState(null, '', location.href.replace(/#.*|$/s, fragment));
}

/** Once the program has changed, a reload must not bring the older one back. */
export function forgetLink(): void {
    if (location.hash !== '')
        setFragment('');
}

async function share({ program }: Desk): Promise<void> {
    setFragment(await fragmentOf(program));
    const link = make('input', { ariaLabel: 'Link', readOnly: true, value: location.href });
    const reach = location.protocol === 'file:'
        ? ' Whoever has this page elsewhere can put the part from # after their own address.' : '';
    // A page that is not served securely has no clipboard.
    const copied = await Promise.resolve().then(() => navigator.clipboard.writeText(link.value))
        .then(() => ' It has been copied.', () => '');
    tell(`This link holds the program, its options and its input.${copied}${reach}`, link);
    link.select();
}

async function follow(fragment: string, shelf: Shelf, rules: Rules): Promise<void> {
    if (fragment === '')
        return;
    const program = await programIn(fragment);
    if (!rules.language(program.lang))
        throw new Refusal(`This link is in a language that this page lacks: ${program.lang}.`);
    shelf.adopt({ ...program, text: program.text.replace(/\r\n?/g, '\n') });
}

/** `fragment` is the one that the page was opened with. */
export function startSharing(fragment: string, desk: Desk, shelf: Shelf, rules: Rules): void {
    part('share', 'button').onclick = guarded(() => share(desk));
    addEventListener('hashchange', guarded(() => follow(location.hash, shelf, rules)));
    guarded(() => follow(fragment, shelf, rules))();
}
