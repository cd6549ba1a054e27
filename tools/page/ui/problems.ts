// Errors and warnings, marked in the editor and listed below it.
import type { Editor } from '../editor/editor';
import type { Job } from '../engine/core';
import { Checker } from '../engine/engine';
import type { Problem } from '../engine/messages';
import { State, type Outcome } from '../engine/outcome';
import { make, part, refill } from './dom';

const TYPING_PAUSE_MS = 150;

export class Problems {
    private readonly list = part('problems', 'ul');
    private readonly checker = new Checker((problems) => {
        this.found = problems;
        this.show();
    });
    private found: Problem[] = [];
    private failure: Problem[] = [];
    private listed = '[]';
    private timer = 0;

    constructor(private readonly editor: Editor) {}

    check(job: Job): void {
        clearTimeout(this.timer);
        this.timer = window.setTimeout(() => this.checker.check(job), TYPING_PAUSE_MS);
        this.failure = [];
    }

    forget(): void {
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
