// A program as the page keeps and shares it. docs/page.md gives the format.
import { encode } from '../bytes';
import type { Job } from '../engine/core';
import type { Rules } from '../engine/rules';

/** The numbers are as they were typed, for our C to judge. An empty one is left out. */
export interface Program {
    name: string;
    lang: string;
    text: string;
    input: string;
    upstream: boolean;
    pins: boolean;
    trace: boolean;
    programs: string;
    stacksize: string;
    maxSteps: string;
}

export function newProgram(name: string, lang: string, text: string): Program {
    return {
        name, lang, text, input: '', upstream: false, pins: false, trace: false, programs: '',
        stacksize: '', maxSteps: '',
    };
}

const FIELDS = Object.keys(newProgram('', '', '')) as (keyof Program)[];

/** Takes what JSON gave. Fields after `text` may be missing, and unknown ones are passed over. */
export function asProgram(value: unknown): Program | undefined {
    const given = Object(value) as Partial<Program>;
    const blank = newProgram('', '', '');
    const entries = FIELDS.map((field) => [field, given[field] ?? blank[field]] as const);
    const isWhole = [given.name, given.lang, given.text].every((field) => field !== undefined);
    return isWhole && entries.every(([field, found]) => typeof found === typeof blank[field])
        ? Object.fromEntries(entries) as unknown as Program : undefined;
}

export function samePrograms(a: Program, b: Program): boolean {
    return FIELDS.every((field) => a[field] === b[field]);
}

/** A first U+FEFF would be dropped as a byte-order mark, unless a real one goes before it. */
export function fileOf({ text }: Program): Uint8Array {
    return encode(text.startsWith('\uFEFF') ? `\uFEFF${text}` : text);
}

function valued(option: string, value: string): string[] {
    return value.trim() === '' ? [] : [option, value.trim()];
}

export function takesUpstream(lang: string): boolean {
    return lang === '3c' || lang === '8track';
}

export function takesSizes(lang: string): boolean {
    return lang === '8track';
}

/** The options, other than the language, that a #! line can hold. */
export function meaningOf({ lang, upstream, pins, programs, stacksize }: Program): string[] {
    const sizes = [...valued('--programs', programs), ...valued('--stacksize', stacksize)];
    return [
        ...upstream && takesUpstream(lang) ? ['--upstream'] : [],
        ...pins ? ['--pins'] : [],
        ...takesSizes(lang) ? sizes : [],
    ];
}

export function jobOf(program: Program): Job {
    const options = ['--lang', program.lang, ...meaningOf(program),
        ...valued('--max-steps', program.maxSteps), ...program.trace ? ['--trace'] : []];
    return { name: program.name, text: fileOf(program), options };
}

/** Whether its name and text, which are all that a file or a board keeps, give its meaning. */
export function standsAlone(program: Program, rules: Rules): boolean {
    const job = jobOf({ ...program, maxSteps: '' });
    try {
        return rules.spellOptions(job) === rules.spellOptions({ ...job, options: [] });
    } catch {
        return false;
    }
}

export function adviceOnOptions({ name }: Program): string {
    return `${name} depends on its language or options as they are set on this page. To keep ` +
        'them with the file, choose Write as a #! line under Options.';
}
