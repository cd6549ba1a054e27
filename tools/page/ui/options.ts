// The boxes under Options. They show the open program's, whether or not a #! line gives them.
import type { Rules } from '../engine/rules';
import { meaningOf, type Program } from '../work/program';
import { asValue, lineOf, optionsIn } from '../work/shebang';
import { part } from './dom';

const FLAGS = ['upstream', 'pins', 'trace'] as const;
const NUMBERS = ['programs', 'stacksize', 'maxSteps', 'seed'] as const;

const FIELD_NAMES = new Map([
    ['--programs', 'Tracks'], ['-p', 'Tracks'], ['--stacksize', 'Stack size'], ['-s', 'Stack size'],
    ['--max-steps', 'Step limit'], ['--seed', 'Seed'],
]);

/** Our C words an option's error for a command line. */
export function namingFields(message: string): string {
    return message.replace(/-[-a-z]+(?= takes a number from )/,
        (flag) => FIELD_NAMES.get(flag) ?? flag);
}

export class OptionsPanel {
    onChange: (changes: Partial<Program>) => void = () => undefined;
    private readonly upstream = part('upstream', 'input');
    private readonly pins = part('pins', 'input');
    private readonly trace = part('trace', 'input');
    private readonly programs = part('programs', 'input');
    private readonly stacksize = part('stacksize', 'input');
    private readonly maxSteps = part('max-steps', 'input');
    private readonly seed = part('seed', 'input');
    private readonly panel = part('options', 'div');
    private readonly button = part('show-options', 'button');

    constructor(private readonly rules: Rules) {
        for (const field of NUMBERS)
            this[field].oninput = () => this.onChange({ [field]: this[field].value });
        for (const field of FLAGS)
            this[field].onchange = () => this.onChange({ [field]: this[field].checked });
        this.button.onclick = () => this.setOpen(this.panel.hidden);
    }

    show(program: Program): void {
        for (const field of NUMBERS) {
            // What is being typed is left as it is, though a #! line may need it spelt otherwise.
            if (![this[field].value, asValue(this[field].value)].includes(program[field]))
                this[field].value = program[field];
        }
        for (const field of FLAGS)
            this[field].checked = program[field];
        const language = this.rules.language(program.lang);
        part('upstream-option', 'label').hidden = !language?.takesUpstream;
        part('size-options', 'span').hidden = !language?.takesSizes;
        part('seed-option', 'label').hidden = !program.pins;
    }

    /** An option that is set must not go unseen. A gadget says so itself, and needs the room. */
    openIfUsedBy(program: Program): void {
        const { pins, ...meaning } = meaningOf(program, this.rules);
        const hidesPins = pins && (program.seed !== '' || !optionsIn(lineOf(program.text)).pins);
        if ([...Object.values(meaning), hidesPins, program.trace, program.maxSteps].some(Boolean))
            this.setOpen(true);
    }

    private setOpen(isOpen: boolean): void {
        this.panel.hidden = !isOpen;
        this.button.setAttribute('aria-expanded', String(isOpen));
    }
}
