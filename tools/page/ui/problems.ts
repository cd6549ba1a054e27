// Errors and warnings, marked in the editor and listed below it.
import type { Editor } from '../editor/editor';
import { Checker } from '../engine/engine';
import type { Problem } from '../engine/messages';
import { State, type Outcome } from '../engine/outcome';
import type { Rules } from '../engine/rules';
import { jobOf, type Program } from '../work/program';
import type { Workspace } from '../work/workspace';
import { make, part, refill } from './dom';
import { namingFields } from './options';

const TYPING_PAUSE_MS = 150;

export class Problems {
    private readonly list = part('problems', 'ul');
    private readonly checker = new Checker((problems) => {
        // Having written nothing yet is no mistake, until it is run.
        this.found = problems.filter(({ message }) => message !== 'the program is empty')
            .map((problem) => ({ ...problem, message: namingFields(problem.message) }));
        this.show();
    });
    private found: Problem[] = [];
    private failure: Problem[] = [];
    private listed = '[]';
    private timer = 0;

    constructor(workspace: Workspace, private readonly editor: Editor,
                private readonly rules: Rules) {
        workspace.listen((change) => {
            if (change === 'opened')
                this.forget();
            if (change !== 'other')
                this.check(workspace.program);
        });
    }

    private check(program: Program): void {
        clearTimeout(this.timer);
        this.timer = window.setTimeout(() => this.checker.check(jobOf(program, this.rules)),
            TYPING_PAUSE_MS);
        this.failure = [];
    }

    private forget(): void {
        this.found = this.failure = [];
        this.show();
    }

    /** An invalid program is left to the check, which has marked it already. */
    markEnding(outcome: Outcome | undefined): void {
        const failed = outcome?.state === State.Failed || outcome?.state === State.OutOfMemory;
        if (!failed && this.failure.length === 0)
            return;
        this.failure = failed ? [{ severity: 'error', ...outcome }] : [];
        this.show();
        if (failed && outcome.at.line > 0)
            this.editor.reveal(outcome.at);
    }

    private show(): void {
        const problems = [...this.failure, ...this.found];
        this.editor.showProblems(problems);
        const summary = JSON.stringify(problems.map(({ at, message }) => [at, message]));
        if (summary !== this.listed)
            refill(this.list, problems.map((problem) => this.item(problem)));
        this.listed = summary;
    }

    private item({ severity, at, message }: Problem): HTMLElement {
        const onclick = () => this.editor.goTo(at);
        const place = at.line > 0 ? [make('button', { onclick }, `${at.line}:${at.column}`)] : [];
        return make('li', { className: severity }, ...place, ` ${severity}: ${message}`);
    }
}
