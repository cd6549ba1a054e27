// The dialog that gives a board's firmware, with the user's programs in it if they wish.
import { IMAGES, VERSION } from '../built';
import { Refusal } from '../engine/core';
import type { Rules } from '../engine/rules';
import { BOARDS, type Board } from '../firmware/boards';
import { firmwareFor } from '../firmware/firmware';
import { adviceOnOptions, fileOf, standsAlone, type Program } from '../work/program';
import type { Workspace } from '../work/workspace';
import { download, make, part } from './dom';
import { messageOf } from './notices';
import { namingFields } from './options';

interface Choice {
    id: string;
    label: string;
    program: Program;
}

export class FirmwareDialog {
    private readonly dialog = part('firmware', 'dialog');
    private readonly boardChoice = part('firmware-board', 'select');
    private readonly autorunChoice = part('firmware-autorun', 'select');
    private readonly button = part('download-firmware', 'button');
    private readonly problem = part('firmware-problem', 'p');
    private readonly boards = BOARDS.filter(({ name }) =>
        IMAGES.some(({ board }) => board === name));
    /** Programs are known here by their ids, which outlast an edit or a new name. */
    private readonly ticked = new Set<string>();

    constructor(private readonly workspace: Workspace, private readonly rules: Rules) {
        this.boardChoice.append(...this.boards.map(({ name, title }) =>
            make('option', { value: name }, title)));
        this.boardChoice.onchange = () => this.draw();
        this.button.onclick = () => this.download();
        part('show-firmware', 'button').onclick = () => this.open();
        workspace.listen(() => this.dialog.open && this.list());
    }

    private get board(): Board | undefined {
        return this.boards.find(({ name }) => name === this.boardChoice.value);
    }

    /** The user's own, after any example that is open or was ticked. */
    private get choices(): Choice[] {
        const { workspace, workspace: { library } } = this;
        const examples = [...new Set([workspace.id, ...this.ticked])].flatMap((id) => {
            const program = workspace.example(id);
            const label = library.hasName(id) ? `${id} (the example)` : id;
            return program ? [{ id, label, program: library.trialOf(program) }] : [];
        });
        return [...examples, ...library.labelled()];
    }

    private get chosen(): Program[] {
        return this.choices.filter(({ id }) => this.ticked.has(id) && this.board?.store)
            .map(({ program }) => program);
    }

    private get fileName(): string {
        return `tapedeck-${VERSION}-${this.board?.name}.${this.board?.format}`;
    }

    private open(): void {
        this.list();
        this.dialog.showModal();
    }

    private list(): void {
        part('firmware-files', 'ul').replaceChildren(...this.choices.map(({ id, label }) => {
            const onchange = () => {
                if (!this.ticked.delete(id))
                    this.ticked.add(id);
                this.draw();
            };
            const box = make('input', { type: 'checkbox', checked: this.ticked.has(id), onchange });
            return make('li', {}, make('label', {}, box, ` ${label}`));
        }));
        this.draw();
    }

    private draw(): void {
        const { board, chosen, fileName } = this;
        const autorun = this.autorunChoice.value;
        this.autorunChoice.replaceChildren(make('option', { value: '' }, 'nothing'),
            ...this.choices.filter(({ id }) => this.ticked.has(id)).map(({ id, label }) =>
                make('option', { value: id, selected: id === autorun }, label)));
        part('firmware-store', 'fieldset').hidden = !board?.store;
        part('firmware-which', 'p').textContent = board?.howToTell ?? '';
        part('firmware-caution', 'p').textContent = board?.caution ?? '';
        part('firmware-steps', 'ol').replaceChildren(...(board?.steps ?? []).map((step) =>
            make('li', {}, step.replace('FILE', fileName))));
        this.button.textContent = `Download ${fileName}`;
        this.problem.textContent = chosen.filter((program) => !standsAlone(program, this.rules))
            .map(adviceOnOptions).join('\n');
    }

    /** Whoever has no console would never see a board's complaint, so it is made here. */
    private vet(program: Program): void {
        if (this.chosen.filter(({ name }) => name === program.name).length > 1)
            throw new Refusal(`Two of these are named ${program.name}. Choose one, or rename one.`);
        this.rules.checkProgram({ name: program.name, text: fileOf(program), options: [] });
    }

    private download(): void {
        const { board, chosen } = this;
        if (!board)
            return;
        try {
            chosen.forEach((program) => this.vet(program));
            const files = chosen.map((program) => ({ name: program.name, bytes: fileOf(program) }));
            const autorun = this.choices.find(({ id }) => id === this.autorunChoice.value);
            const contents = { files, autorun: autorun?.program.name ?? '' };
            download(this.fileName, firmwareFor(this.rules.core, board, contents));
        } catch (error) {
            this.problem.textContent = namingFields(messageOf(error));
        }
    }
}
