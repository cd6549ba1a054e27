// The address: Share writes it, and a link that is opened fills the editor.
import { Refusal } from '../engine/core';
import type { Rules } from '../engine/rules';
import { fragmentOf, programIn } from '../work/fragment';
import { withBreakpoints } from '../work/program';
import type { Workspace } from '../work/workspace';
import { make, part } from './dom';
import { Notice } from './notices';
import type { Shelf } from './shelf';

function setFragment(fragment: string): void {
    history.replaceState(null, '', location.href.replace(/#.*|$/s, fragment));
}

export class Sharing {
    private readonly notice = new Notice();

    constructor(private readonly workspace: Workspace, private readonly shelf: Shelf,
                private readonly rules: Rules) {
        const complain = (error: unknown) => this.notice.complain(error);
        part('share', 'button').onclick = () => void this.share().catch(complain);
        addEventListener('hashchange', () => void this.follow(location.hash).catch(complain));
        workspace.listen((change) => change !== 'other' && this.forgetLink());
        this.follow(location.hash).catch(complain);
    }

    /** Once the program has changed, a reload must not bring the older one back. */
    private forgetLink(): void {
        if (location.hash !== '')
            setFragment('');
        this.notice.clear();
    }

    private async share(): Promise<void> {
        const { program } = this.workspace;
        const fragment = await fragmentOf(withBreakpoints(program, []));
        if (program !== this.workspace.program)
            return this.share();
        setFragment(fragment);
        const link = make('input',
            { ariaLabel: 'Link', readOnly: true, value: location.href, translate: false });
        const reach = location.protocol !== 'file:' ? ''
            : ' Whoever has this page elsewhere can put the part from # after their own address.';
        // A page that is not served securely has no clipboard.
        const copied = await Promise.resolve().then(() => navigator.clipboard.writeText(link.value))
            .then(() => ' It has been copied.', () => '');
        if (location.hash !== fragment)
            return;
        this.notice.tell(`This link holds the program, its options and its input.${copied}${reach}`,
            link);
        link.select();
    }

    private async follow(fragment: string): Promise<void> {
        if (fragment === '')
            return;
        const program = await programIn(fragment);
        if (!this.rules.language(program.lang))
            throw new Refusal(`This link is in a language that this page lacks: ${program.lang}.`);
        this.workspace.adopt({ ...program, text: program.text.replace(/\r\n?/g, '\n') });
        this.forgetLink();
        this.shelf.welcome(program.name);
    }
}
