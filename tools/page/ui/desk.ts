// The program that is open: its editor, name, language, options and input.
import { Editor } from '../editor/editor';
import type { Rules } from '../engine/rules';
import {
    adviceOnOptions, fileOf, jobOf, meaningOf, newProgram, standsAlone, takesSizes,
    takesUpstream, type Program,
} from '../work/program';
import { showCard } from './card';
import { download, make, part } from './dom';
import { tell } from './notices';

/** Enough of it for its #! line, which is read at every key. */
function headOf(program: Program): Program {
    const { text } = program;
    return { ...program, text: text.slice(0, text.indexOf('\n') + 1 || undefined) };
}

export class Desk {
    onChange: (earlier: Program) => void = () => undefined;
    readonly editor: Editor;
    program = newProgram('', '', '');
    private readonly name = part('name', 'input');
    private readonly language = part('language', 'select');
    private readonly input = part('input', 'textarea');
    private readonly upstream = part('upstream', 'input');
    private readonly pins = part('pins', 'input');
    private readonly trace = part('trace', 'input');
    private readonly programs = part('programs', 'input');
    private readonly stacksize = part('stacksize', 'input');
    private readonly maxSteps = part('max-steps', 'input');
    private readonly options = part('options', 'div');
    private readonly optionsButton = part('show-options', 'button');

    constructor(private readonly rules: Rules) {
        this.editor = new Editor(part('editor', 'div'), rules);
        this.language.append(...rules.languages.map(({ name, title }) =>
            make('option', { value: name }, title)));
        showCard(part('pins-card-text', 'div'), rules.pinsCard());
        this.watchFields();
        this.watchCursor();
        this.optionsButton.onclick = () => this.showOptions(this.options.hidden);
        part('write-options', 'button').onclick = () => this.writeOptions();
        part('save', 'button').onclick = () => this.saveAsFile();
    }

    private watchFields(): void {
        this.editor.onEdit = () => this.change({ text: this.editor.text });
        this.name.oninput = () => this.change({ name: this.name.value });
        this.language.onchange = () => this.change({ lang: this.language.value });
        for (const field of ['input', 'programs', 'stacksize', 'maxSteps'] as const)
            this[field].oninput = () => this.change({ [field]: this[field].value });
        for (const field of ['upstream', 'pins', 'trace'] as const)
            this[field].onchange = () => this.change({ [field]: this[field].checked });
    }

    private watchCursor(): void {
        const [cursor, overwrite] = [part('cursor', 'span'), part('overwrite', 'button')];
        overwrite.onclick = () => this.editor.toggleOverwriting();
        this.editor.onCursor = ({ line, column }, isOverwriting) => {
            cursor.textContent = `Line ${line}, column ${column}`;
            overwrite.setAttribute('aria-pressed', String(isOverwriting));
        };
    }

    load(program: Program): void {
        this.program = program;
        this.editor.load(program.text);
        for (const field of ['input', 'programs', 'stacksize', 'maxSteps'] as const)
            this[field].value = program[field];
        for (const field of ['upstream', 'pins', 'trace'] as const)
            this[field].checked = program[field];
        // An option that is set must not go unseen.
        if (meaningOf(program).length > 0 || program.trace || program.maxSteps !== '')
            this.showOptions(true);
        this.showLanguage();
        this.showPinsCard();
    }

    saveAsFile(): void {
        download(this.program.name || 'program', fileOf(this.program));
        if (!standsAlone(this.program, this.rules))
            tell(adviceOnOptions(this.program));
    }

    /** The language that the command would choose for the file. */
    private impliedLanguage(program: Program): string | undefined {
        return this.rules.languageOf(program.name, fileOf(headOf(program)));
    }

    /** A new extension or #! line chooses the language, and a new language the extension. */
    private change(changes: Partial<Program>): void {
        const earlier = this.program;
        const program = { ...earlier, ...changes };
        const implied = this.impliedLanguage(program);
        if (implied && implied !== this.impliedLanguage(earlier))
            program.lang = implied;
        if (program.lang !== earlier.lang && changes.name === undefined) {
            const extension = this.rules.language(program.lang)?.extensions[0] ?? '';
            program.name = `${program.name.replace(/\.[^.]*$/, '')}.${extension}`;
        }
        this.program = program;
        if (program.lang !== earlier.lang || program.name !== earlier.name)
            this.showLanguage();
        this.showPinsCard();
        this.onChange(earlier);
    }

    private showLanguage(): void {
        const { name, lang } = this.program;
        if (this.name.value !== name)
            this.name.value = name;
        document.title = `${name} · tapedeck`;
        this.language.value = lang;
        part('upstream-option', 'label').hidden = !takesUpstream(lang);
        part('size-options', 'span').hidden = !takesSizes(lang);
        const language = this.rules.language(lang);
        part('card-title', 'h2').textContent = `Instructions of ${language?.title}`;
        showCard(part('card-text', 'div'), language?.card ?? []);
    }

    private showPinsCard(): void {
        const job = jobOf(headOf(this.program));
        part('pins-card', 'section').hidden = !this.rules.usesPins(job);
    }

    private showOptions(shown: boolean): void {
        this.options.hidden = !shown;
        this.optionsButton.setAttribute('aria-expanded', String(shown));
    }

    /** A file or a board keeps only the text, so that is where options must be to last. */
    private writeOptions(): void {
        const { program } = this;
        const line = ['#!/usr/bin/env -S tapedeck --lang', program.lang, ...meaningOf(program)];
        this.editor.writeFirstLine(line.join(' '), this.rules.hasShebang(fileOf(program)));
    }
}
