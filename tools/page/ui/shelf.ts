// Which program is open. An example becomes one of the user's own as soon as it is changed.
import { EXAMPLES } from '../built';
import { NO_BYTES, type NamedBytes } from '../bytes';
import type { Rules } from '../engine/rules';
import { readFile } from '../work/files';
import type { Entry, Library } from '../work/library';
import { fileOf, newProgram, type Program } from '../work/program';
import type { Desk } from './desk';
import { make, onFilesChosen, part, refill } from './dom';
import { complain, offer, tell } from './notices';

const FIRST_EXAMPLE = 'bottles.8trk';
const WIDE = matchMedia('(min-width: 1000px)'); // as in layout.css

export class Shelf {
    onSwitch: () => void = () => undefined;
    private readonly details = part('shelf', 'details');
    private current = '';
    private warnedOf = '';

    constructor(private readonly desk: Desk, private readonly library: Library,
                private readonly rules: Rules) {
        (WIDE.onchange = () => this.details.open = WIDE.matches)();
        part('new', 'button').onclick = () => this.startNew();
        onFilesChosen(part('open', 'button'), part('chosen-files', 'input'),
            (files) => void this.openFiles(files));
        this.acceptDrops();
        library.onChangeElsewhere = (id) =>
            id === this.current && library.get(id) ? this.open(id) : this.draw();
    }

    private acceptDrops(): void {
        const hasFiles = ({ dataTransfer }: DragEvent) => dataTransfer?.types.includes('Files');
        addEventListener('dragover', (event) => hasFiles(event) && event.preventDefault());
        addEventListener('drop', (event) => {
            if (hasFiles(event)) {
                event.preventDefault();
                void this.openFiles([...event.dataTransfer?.files ?? []]);
            }
        });
    }

    openLast(): void {
        this.open(this.library.current);
    }

    /** Takes an id of the library's, or an example's name. */
    private open(id: string): void {
        const own = this.library.get(id)?.program;
        const example = EXAMPLES.find(({ name }) => name === id);
        const program = own ?? (example && this.programFrom(example.name, example.text));
        if (!program)
            return this.open(FIRST_EXAMPLE);
        this.choose(id);
        this.desk.load(program);
        this.details.open = WIDE.matches;
        this.onSwitch();
    }

    private choose(id: string): void {
        this.library.current = this.current = id;
        this.draw();
    }

    private programFrom(name: string, text: string): Program {
        const program = newProgram(name, this.desk.program.lang, text);
        return { ...program, lang: this.rules.languageOf(name, fileOf(program)) ?? program.lang };
    }

    /** Adds it to the user's own, and opens it. */
    adopt(program: Program): void {
        this.open(this.library.add(program));
        this.warnIfUnsaved();
    }

    read({ name, bytes }: NamedBytes): void {
        const program = this.programFrom(name, this.rules.readText(name, bytes));
        this.adopt(program);
        if (!this.rules.languageOf(name, fileOf(program)))
            tell(`The name ${name} does not say which language it is in. Choose one beside it.`);
    }

    private async openFiles(files: File[]): Promise<void> {
        const failures: string[] = [];
        for (const file of files) {
            await readFile(file).then((contents) => this.read(contents))
                .catch((error: Error) => failures.push(error.message));
        }
        if (failures.length > 0)
            complain(failures.join('\n'));
    }

    private startNew(): void {
        const { lang } = this.desk.program;
        const taken = this.library.list().map(({ program }) => program.name.split('.')[0]);
        let number = 1;
        while (taken.includes(`new-${number}`))
            number++;
        const extension = this.rules.language(lang)?.extensions[0];
        this.adopt(newProgram(`new-${number}.${extension}`, lang, ''));
        this.desk.editor.focus();
    }

    /** Keeps what is on the desk, which has changed. */
    keep(earlier: Program): void {
        const { program } = this.desk;
        if (this.library.get(this.current)) {
            this.library.save(this.current, program);
            if (program.name !== earlier.name)
                this.draw();
        } else {
            this.choose(this.library.create(program));
        }
        this.warnIfUnsaved();
    }

    private warnIfUnsaved(): void {
        const unsaved = this.library.isSaved(this.current) ? '' : this.current;
        if (unsaved !== '' && unsaved !== this.warnedOf) {
            complain('This browser’s storage is full or switched off, so ' +
                `${this.desk.program.name} will be lost with the tab. Save it as a file.`);
        }
        this.warnedOf = unsaved;
    }

    private discard({ id }: Entry): void {
        const program = this.library.get(id)?.program;
        this.library.remove(id);
        if (id === this.current)
            this.open(this.library.list()[0]?.id ?? FIRST_EXAMPLE);
        this.draw();
        if (program)
            tell(`${program.name} was deleted.`, offer('Undo', () => this.adopt(program)));
    }

    private opener(id: string, name: string, title: string): HTMLElement {
        const button = make('button', { title, onclick: () => this.open(id) }, name || '(no name)');
        button.setAttribute('aria-current', String(id === this.current));
        return button;
    }

    private draw(): void {
        const own = this.library.list().map((entry) => {
            const { id, program: { name }, changed } = entry;
            const onclick = () => this.discard(entry);
            return make('li', {}, this.opener(id, name, new Date(changed).toLocaleString()),
                make('button', { className: 'delete', ariaLabel: `Delete ${name}`, onclick }, '×'));
        });
        refill(part('own', 'ul'), own);
        part('own-hint', 'p').hidden = own.length > 0;

        refill(part('examples', 'ul'), this.rules.languages.flatMap((language) =>
            EXAMPLES.filter(({ name }) => this.rules.languageOf(name, NO_BYTES) === language.name)
                .map(({ name, summary }, index) => make('li', { className: index ? '' : 'first' },
                    this.opener(name, name, summary)))));
    }
}
