// The dialog that gives a board's firmware, with the user's programs in it if they wish.
import { IMAGES, VERSION } from '../built';
import { Refusal } from '../engine/core';
import type { Rules } from '../engine/rules';
import { BOARDS, type Board } from '../firmware/boards';
import { firmwareFor } from '../firmware/firmware';
import type { Library } from '../work/library';
import {
    adviceOnOptions, fileOf, jobOf, samePrograms, standsAlone, type Program,
} from '../work/program';
import type { Desk } from './desk';
import { download, make, part } from './dom';

export class FirmwareDialog {
    private readonly boardChoice = part('firmware-board', 'select');
    private readonly autorunChoice = part('firmware-autorun', 'select');
    private readonly button = part('download-firmware', 'button');
    private readonly problem = part('firmware-problem', 'p');
    private readonly boards = BOARDS.filter(({ name }) =>
        IMAGES.some(({ board }) => board === name));
    private choices: { program: Program, box: HTMLInputElement }[] = [];

    constructor(private readonly desk: Desk, private readonly library: Library,
                private readonly rules: Rules) {
        this.boardChoice.append(...this.boards.map(({ name, title }) =>
            make('option', { value: name }, title)));
        this.boardChoice.onchange = () => this.draw();
        this.button.onclick = () => this.download();
        part('show-firmware', 'button').onclick = () => this.open();
    }

    private get board(): Board | undefined {
        return this.boards.find(({ name }) => name === this.boardChoice.value);
    }

    private get chosen(): Program[] {
        return this.choices.filter(({ box }) => box.checked && this.board?.store)
            .map(({ program }) => program);
    }

    private get fileName(): string {
        return `tapedeck-${VERSION}-${this.board?.name}.${this.board?.format}`;
    }

    private open(): void {
        const current = this.desk.program;
        const others = this.library.list().map(({ program }) => program)
            .filter((program) => !samePrograms(program, current));
        this.choices = [current, ...others].map((program) =>
            ({ program, box: make('input', { type: 'checkbox', onchange: () => this.draw() }) }));
        part('firmware-files', 'ul').replaceChildren(...this.choices.map(({ program, box }) =>
            make('li', {}, make('label', {}, box, ` ${program.name}`))));
        this.draw();
        part('firmware', 'dialog').showModal();
    }

    private draw(): void {
        const { board, chosen, fileName } = this;
        const autorun = this.autorunChoice.value;
        this.autorunChoice.replaceChildren(make('option', { value: '' }, 'nothing'),
            ...chosen.map(({ name }) =>
                make('option', { value: name, selected: name === autorun }, name)));
        part('firmware-store', 'fieldset').hidden = !board?.store;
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
        this.rules.checkProgram({ ...jobOf(program), options: [] });
    }

    private download(): void {
        const { board, chosen } = this;
        if (!board)
            return;
        try {
            chosen.forEach((program) => this.vet(program));
            const files = chosen.map((program) => ({ name: program.name, bytes: fileOf(program) }));
            const contents = { files, autorun: this.autorunChoice.value };
            download(this.fileName, firmwareFor(this.rules.core, board, contents));
        } catch (error) {
            this.problem.textContent = (error as Error).message;
        }
    }
}
