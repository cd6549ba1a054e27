// Run, Stop and Debug. One program at a time runs or is debugged, here or on the board.
import { encode, NO_BYTES } from '../bytes';
import type { Editor } from '../editor/editor';
import type { Job } from '../engine/core';
import { LocalRun, type Run } from '../engine/engine';
import type { Rules } from '../engine/rules';
import { breakpointsOf, jobOf, samePrograms, type Program } from '../work/program';
import type { Workspace } from '../work/workspace';
import { Breakpoints } from './breakpoints';
import { DebugPanel } from './debug_panel';
import { Debugging } from './debugging';
import { part } from './dom';
import { messageOf } from './notices';
import { namingFields } from './options';
import type { Problems } from './problems';
import type { Results } from './results';

/** Takes the input that was given beforehand. */
type Starter = (job: Job, input: Uint8Array[]) => Run;

/** A new name is no change to the run. */
function nameOfChange(before: Program, now: Program): string | undefined {
    if (before.text !== now.text)
        return 'The program';
    if (before.input !== now.input)
        return 'The input';
    if (before.lang !== now.lang)
        return 'The language';
    return samePrograms(before, { ...now, name: before.name }) ? undefined : 'An option';
}

export class RunControls {
    private readonly runButton = part('run', 'button');
    private readonly stopButton = part('stop', 'button');
    /** On a phone, the other is out of sight whenever the output is in it. */
    private readonly nearStopButton = part('stop-near', 'button');
    private readonly debugging: Debugging;
    private readonly breakpoints: Breakpoints;
    private run: Run | undefined;
    private debugged: Program | undefined;
    private hasRefusedOptions = false;

    constructor(private readonly workspace: Workspace, private readonly editor: Editor,
                private readonly results: Results, private readonly problems: Problems,
                private readonly rules: Rules) {
        this.debugging = new Debugging(new DebugPanel(editor, results, problems, rules));
        this.breakpoints = new Breakpoints(workspace, editor, rules);
        this.runButton.onclick = () => this.runHere();
        this.stopButton.onclick = this.nearStopButton.onclick = () => this.stop();
        part('debug', 'button').onclick = () => this.debug();
        // The board takes the keyboard for a gadget, and Output after a program's last answer.
        part('stage', 'div').onkeydown = ({ key }) => void (key === 'Escape' && editor.focus());
        workspace.listen((change) => {
            const changed = this.debugged && nameOfChange(this.debugged, workspace.program);
            if (change === 'opened')
                results.pins.forgetSettings();
            if (change === 'opened' || (change === 'edited' && this.hasRefusedOptions))
                this.reset();
            else if (changed)
                this.stopDebugging(changed);
            else
                this.debugging.setBreakpoints(breakpointsOf(workspace.program));
        });
    }

    runByKey(): void {
        const { editor, results: { answers, pins } } = this;
        if (answers.sendDraft())
            return;
        this.runHere();
        if (pins.isShown)
            return pins.focus();
        const isEditing = editor.hasFocus;
        const mayAsk = this.run !== undefined && this.workspace.program.input === '';
        if (mayAsk && (isEditing || document.activeElement === part('output', 'pre')))
            answers.expect(() => isEditing && editor.focus());
    }

    private runHere(): void {
        const { results, results: { pins } } = this;
        void this.start('Running', (job, input) => {
            const run = new LocalRun(job, input, pins.settings, results);
            if (this.rules.usesPins(job))
                pins.open(job.name, (touch) => run.touch(touch));
            return run;
        });
    }

    /** Input that is given beforehand is all the input. Without any, the program asks. */
    async start(status: string, starter: Starter, firstStatus = status): Promise<void> {
        const { results, workspace: { program } } = this;
        const job = jobOf(program, this.rules);
        if (!this.prepare(job))
            return;
        let run: Run | undefined;
        try {
            run = this.run = starter(job, program.input ? [encode(program.input), NO_BYTES] : []);
            results.answers.onInput = (bytes) => {
                results.say(status, 'busy');
                run?.give(bytes);
            };
            results.say(firstStatus, 'busy');
            this.updateStop();
            results.reveal();
            const ending = await run.ending;
            if (run !== this.run)
                return;
            if (!ending)
                return results.close('Stopped', 'plain', '');
            const explanation = [this.rules.explain(job, ending.outcome), ending.state];
            results.conclude(ending.outcome, explanation.filter(Boolean).join('\n'));
            if (samePrograms(program, this.workspace.program))
                this.problems.markEnding(ending.outcome);
        } catch (error) {
            if (run === this.run)
                results.close('Cut off', 'bad', messageOf(error));
        } finally {
            if (run === this.run) {
                this.run = undefined;
                results.pins.release();
                results.keepInView();
            }
            this.updateStop();
        }
    }

    /** Returns false after explaining what is wrong with the options. */
    private prepare(job: Job): boolean {
        this.reset();
        try {
            this.rules.core.open(job);
            return true;
        } catch (error) {
            this.results.close('Invalid', 'bad', namingFields(messageOf(error)));
            this.results.reveal();
            this.hasRefusedOptions = true;
            return false;
        }
    }

    private debug(): void {
        const { program } = this.workspace;
        const job = jobOf({ ...program, trace: false }, this.rules);
        this.debugged = program;
        if (this.prepare(job))
            this.debugging.start(job, encode(program.input), breakpointsOf(program));
        this.updateStop();
    }

    stop(): void {
        this.run?.stop();
        this.stopDebugging();
    }

    /** Its pointers would be wrong for any other text. */
    private stopDebugging(changed?: string): void {
        this.debugging.end(changed);
        this.updateStop();
    }

    /** For another run, which the last one must not disturb. */
    private reset(): void {
        this.run?.abandon();
        this.run = undefined;
        this.hasRefusedOptions = false;
        this.stopDebugging();
        this.results.clear();
        this.problems.markEnding(undefined);
    }

    private updateStop(): void {
        this.breakpoints.noteDebugging(this.debugging.isOn);
        const isIdle = !this.run && !this.debugging.isOn;
        if (isIdle && document.activeElement === this.stopButton)
            this.runButton.focus();
        this.stopButton.disabled = this.nearStopButton.hidden = isIdle;
    }
}
