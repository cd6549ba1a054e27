// The list of a board's programs, and what can be done with them.
import type { Connection } from '../board/connection';
import type { Session } from '../board/sessions';
import * as store from '../board/store';
import type { BoardFile } from '../board/store';
import { encode, join, type NamedBytes } from '../bytes';
import type { Rules } from '../engine/rules';
import { readFile } from '../work/files';
import { adviceOnOptions, fileOf, standsAlone } from '../work/program';
import type { Desk } from './desk';
import { counted, download, make, onFilesChosen, part, refill } from './dom';
import { complain, offer, tell } from './notices';
import type { Shelf } from './shelf';

class Cancelled extends Error {}

export class BoardFiles {
    /** A command was typed for the user, and the console has its answer. */
    onCommand: () => void = () => undefined;
    private readonly status = part('board-status', 'span');
    private readonly bar = part('progress', 'progress');
    private readonly cancelButton = part('cancel', 'button');
    private readonly autorunChoice = part('autorun', 'select');
    private files: BoardFile[] = [];
    /** Undefined if the firmware cannot say. */
    private autorun: string | undefined;
    private isCancelled = false;
    private runs = 0;

    constructor(private readonly connection: Connection, private readonly desk: Desk,
                private readonly shelf: Shelf, private readonly rules: Rules) {
        part('refresh', 'button').onclick = () => this.refresh();
        part('store', 'button').onclick = () => void this.saveProgram();
        onFilesChosen(part('send-files', 'button'), part('sent-files', 'input'), (files) =>
            void Promise.all(files.map(readFile)).then((all) => this.save(all), complain));
        this.cancelButton.onclick = () => this.cancel();
        this.autorunChoice.onchange = () =>
            this.setAutorun(this.files.find(({ name }) => name === this.autorunChoice.value));
    }

    say(text: string): void {
        this.status.textContent = text;
    }

    showProgress(done: number, total: number): void {
        this.bar.hidden = done >= total;
        this.bar.max = total;
        this.bar.value = done;
    }

    /** Counts the programs that are running over the link, which has no room for more. */
    setBusy(isBusy: boolean): void {
        this.runs += isBusy ? 1 : -1;
        this.bar.hidden = true;
    }

    cancel(): void {
        this.isCancelled = true;
    }

    private readonly progress = (done: number, total: number): void => {
        if (this.isCancelled)
            throw new Cancelled();
        this.showProgress(done, total);
        this.cancelButton.hidden = this.bar.hidden;
    };

    /** `work` says what it has done. Returns whether it did. */
    private async inSession(doing: string,
        work: (session: Session) => Promise<string>): Promise<boolean> {
        const sayIfThere = (text: string) => this.connection.phase === 'open' && this.say(text);
        try {
            this.say(this.runs > 0 ? 'Waiting for the program to end…' : `${doing}…`);
            sayIfThere(await this.connection.link.session((session) => {
                this.isCancelled = false;
                return work(session);
            }));
            return true;
        } catch (error) {
            sayIfThere(`${doing} ${error instanceof Cancelled ? 'was cancelled' : 'failed'}.`);
            if (!(error instanceof Cancelled))
                complain(error);
            return false;
        } finally {
            this.bar.hidden = this.cancelButton.hidden = true;
            this.draw();
        }
    }

    private async look(session: Session): Promise<void> {
        this.files = await store.list(session);
        this.autorun = await store.autorun(session);
    }

    /** A change that was made stands, even if the list cannot be read afterwards. */
    private async lookIfPossible(session: Session): Promise<void> {
        await this.look(session).catch(complain);
    }

    forgetThoseInRam(): void {
        this.files = this.files.filter(({ lasts }) => lasts);
        this.draw();
    }

    refresh(): void {
        this.files = [];
        void this.inSession('Listing', (session) => this.look(session).then(() => 'Connected'));
    }

    private save(files: NamedBytes[]): Promise<boolean> {
        return this.inSession('Saving', async (session) => {
            files.forEach(({ name }) => this.rules.checkName(name));
            for (const { name, bytes } of files) {
                this.say(`Saving ${name}…`);
                await store.put(session, name, bytes, this.progress);
                await this.lookIfPossible(session);
            }
            const where = this.files.every(({ lasts }) => lasts) ? '' : ' in RAM, until a reset';
            return `Saved ${files.map(({ name }) => name).join(', ')}${where}.`;
        });
    }

    private async saveProgram(): Promise<void> {
        const { program } = this.desk;
        const isSaved = await this.save([{ name: program.name, bytes: fileOf(program) }]);
        if (isSaved && !standsAlone(program, this.rules))
            tell(adviceOnOptions(program));
    }

    private fetch(file: BoardFile, use: (bytes: Uint8Array) => void): void {
        void this.inSession(`Reading ${file.name}`, async (session) => {
            use(await store.get(session, file, this.progress));
            return `Read ${file.name}.`;
        });
    }

    /** The page takes a copy first, since nothing on the board brings a file back. */
    private remove(file: BoardFile): void {
        void this.inSession(`Removing ${file.name}`, async (session) => {
            const bytes = await store.get(session, file, this.progress);
            await store.remove(session, file);
            tell(`${file.name} was removed from the board.`,
                offer('Undo', () => void this.save([{ name: file.name, bytes }])));
            await this.lookIfPossible(session);
            return `Removed ${file.name}.`;
        });
    }

    /** The session is only to bring the board to its prompt. */
    private typeCommand(command: string, operand: Uint8Array): void {
        void this.inSession('Typing a command', () => Promise.resolve('Connected')).then((done) => {
            if (done) {
                this.connection.link.type(join([encode(`${command} `), operand, encode('\r')]));
                this.onCommand();
            }
        });
    }

    private setAutorun(file: BoardFile | undefined): void {
        if (this.autorun === undefined)
            return this.typeCommand('autorun', file?.key ?? encode('off'));
        void this.inSession('Setting autorun', async (session) => {
            await store.setAutorun(session, file);
            await this.look(session);
            return `At reset, the board starts ${this.autorun || 'nothing'}.`;
        });
    }

    private row(file: BoardFile): HTMLElement {
        const { name, size, origin, lasts } = file;
        const action = (verb: string, onclick: () => void) =>
            make('button', { className: 'quiet', ariaLabel: `${verb} ${name}`, onclick }, verb);
        const facts = `${counted(size, 'byte')}, ${lasts ? origin : 'in RAM'}`;
        return make('li', {}, make('span', { className: 'name' }, name),
            make('span', { className: 'hint' }, facts),
            make('div', { className: 'row end' },
                ...origin === 'stored' ? [action('Remove', () => this.remove(file))] : [],
                action('Open', () => this.fetch(file, (bytes) => this.shelf.read({ name, bytes }))),
                action('Download', () => this.fetch(file, (bytes) => download(name, bytes))),
                action('Start', () => this.typeCommand('run', file.key))));
    }

    private draw(): void {
        const isOwn = ({ origin }: BoardFile) => Number(origin === 'stored');
        const files = [...this.files].sort((a, b) => isOwn(b) - isOwn(a));
        refill(part('board-files', 'ul'), files.map((file) => this.row(file)));

        const { autorun } = this;
        const names = new Set([...files.map(({ name }) => name), ...autorun ? [autorun] : []]);
        const unknown = make('option', { value: ' ', disabled: true }, 'choose…');
        this.autorunChoice.replaceChildren(...autorun === undefined ? [unknown] : [],
            make('option', { value: '' }, 'nothing'),
            ...[...names].map((name) => make('option', { value: name }, name)));
        this.autorunChoice.value = autorun ?? ' ';
    }
}
