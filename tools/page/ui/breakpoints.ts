// The ways to set and clear the open program's breakpoints, in the debugger or out of it.
import type { Editor } from '../editor/editor';
import { samePlace, type Place } from '../engine/outcome';
import type { Rules } from '../engine/rules';
import { breakpointsOf, jobOf } from '../work/program';
import type { Workspace } from '../work/workspace';
import { part } from './dom';
import { Notice } from './notices';

export class Breakpoints {
    private readonly button = part('pick', 'button');
    private readonly notice = new Notice();
    private isPicking = false;
    private isDebugging = false;

    constructor(private readonly workspace: Workspace, private readonly editor: Editor,
                private readonly rules: Rules) {
        editor.onPick = (place) => this.toggle(place);
        this.button.onclick = () => this.setPicking(!this.isPicking);
        addEventListener('keydown', (event) => this.takeKey(event));
        workspace.listen((change) => {
            editor.showBreakpoints(breakpointsOf(workspace.program));
            if (change !== 'other') {
                this.notice.clear();
                this.setPicking(false);
            }
        });
    }

    private takeKey({ key, repeat, target }: KeyboardEvent): void {
        if (key === 'F9' && !repeat && !(target as Element).closest('dialog, #console'))
            this.toggle(this.editor.cursor);
        else if (key === 'Escape' && this.isPicking)
            this.setPicking(false);
    }

    noteDebugging(isDebugging: boolean): void {
        if (isDebugging === this.isDebugging)
            return;
        this.isDebugging = isDebugging;
        this.setPicking(this.isPicking);
        this.notice.clear();
        // An edit may have left one in a comment.
        const places = isDebugging ? breakpointsOf(this.workspace.program) : [];
        const problem = this.check(places).find(Boolean);
        if (problem)
            this.notice.complain(`A breakpoint will never be reached: ${problem}.`);
    }

    private setPicking(isPicking: boolean): void {
        this.isPicking = isPicking;
        this.button.setAttribute('aria-pressed', String(isPicking));
        this.editor.pickBy(isPicking ? 'any pointer' : this.isDebugging ? 'a finger' : 'nothing');
    }

    private check(places: Place[]): string[] {
        const { rules, workspace: { program } } = this;
        return places.length > 0 ? rules.checkBreakpoints(jobOf(program, rules), places) : [];
    }

    private toggle(place: Place): void {
        const before = breakpointsOf(this.workspace.program);
        const others = before.filter((other) => !samePlace(other, place));
        const after = others.length < before.length ? others : [...before, place];
        const problem = after !== others && this.check(after).at(-1);
        this.notice.clear();
        if (problem)
            this.notice.complain(`No breakpoint was set: ${problem}.`);
        else
            this.workspace.setBreakpoints(after);
    }
}
