// Connect, and the panel of a board that is connected.
import { Connection, HAS_WEB_SERIAL, type Phase } from '../board/connection';
import { BoardRun } from '../board/run';
import type { Rules } from '../engine/rules';
import { BoardFiles } from './board_files';
import { BoardConsole } from './console';
import type { Desk } from './desk';
import { part } from './dom';
import { complain, dismiss, guarded, tell } from './notices';
import type { Results } from './results';
import type { Shelf } from './shelf';
import type { RunControls } from './run_controls';

const CTRL_C = 3;

const STATUS: Record<Phase, string> = {
    closed: '',
    opening: 'Connecting…',
    open: 'Connected',
    away: 'The board has gone. Waiting for it to come back…',
    closing: 'Disconnecting…',
};

export class BoardPanel {
    private readonly button = part('connect', 'button');
    private readonly console = new BoardConsole(part('console', 'div'));
    private readonly connection = new Connection(this.console);
    private readonly files: BoardFiles;
    private run: BoardRun | undefined;
    private isFirstContact = false;

    constructor(desk: Desk, shelf: Shelf, private readonly runControls: RunControls,
                private readonly results: Results, private readonly rules: Rules) {
        this.files = new BoardFiles(this.connection, desk, shelf, rules);
        this.files.onCommand = () => this.console.focus();
        this.button.onclick = guarded(() => this.toggle());
        part('run-there', 'button').onclick = () => this.runThere();
        this.connection.onPhase = () => this.showPhase();
        this.connection.onFailure = complain;
        this.console.onKeys = (keys) => this.type(keys);
        this.console.onLeave = () => part('run-there', 'button').focus();
    }

    private async toggle(): Promise<void> {
        if (!HAS_WEB_SERIAL) {
            tell('This browser has no Web Serial, so it cannot talk to a board. Chrome and Edge ' +
                'have it, and Firefox from 151, on a page from a file or from HTTPS. Firmware ' +
                'still gives you a file to drop on the board, with your programs in it.');
        } else if (this.connection.phase === 'closed') {
            dismiss();
            this.isFirstContact = true;
            await this.connection.connect();
        } else if (this.connection.phase === 'open' || this.connection.phase === 'away') {
            this.run?.stop();
            this.files.cancel();
            await this.connection.disconnect();
        }
    }

    private type(keys: Uint8Array): void {
        if (this.run && keys[0] === CTRL_C)
            this.run.stop();
        else if (this.connection.phase === 'open')
            this.connection.link.type(keys);
    }

    private runThere(): void {
        void this.runControls.start('Running on the board', (job, input) => {
            const run = this.run = new BoardRun(this.connection.link, this.rules, job, this.results,
                (done, total) => this.files.showProgress(done, total));
            input.forEach((bytes) => run.give(bytes));
            this.files.setBusy(true);
            void Promise.allSettled([run.ending]).then(() => {
                if (this.run === run)
                    this.run = undefined;
                this.files.setBusy(false);
            });
            return run;
        });
    }

    private showPhase(): void {
        const { phase } = this.connection;
        const isShown = phase !== 'closed' && !(phase === 'opening' && this.isFirstContact);
        this.button.textContent = isShown ? 'Disconnect' : 'Connect';
        part('board', 'section').hidden = !isShown;
        part('board-controls', 'fieldset').disabled = phase !== 'open';
        this.files.say(STATUS[phase]);
        if (phase === 'away')
            this.files.forgetThoseInRam();
        if (phase !== 'open')
            return;
        this.console.open();
        // Listing would stop the program that a board starts when it is reset.
        if (this.isFirstContact)
            this.files.refresh();
        this.isFirstContact = false;
    }
}
