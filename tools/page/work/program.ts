// A program as the page keeps and shares it. docs/page.md gives the format.
import { encode } from '../bytes';
import type { Job } from '../engine/core';
import type { Place } from '../engine/outcome';
import type { Rules } from '../engine/rules';
import { lineOf, optionsIn, spell, type LineOptions, type Option } from './shebang';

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
    seed: string;
    /** As LINE:COLUMN with spaces between. Programs that differ only in these are the same. */
    breakpoints?: string | undefined;
}

export function newProgram(name: string, lang: string, text: string): Program {
    const { upstream, pins, programs, stacksize } = optionsIn(lineOf(text));
    return {
        name, lang, text, input: '', upstream, pins, trace: false, programs, stacksize,
        maxSteps: '', seed: '',
    };
}

const FIELDS = Object.keys(newProgram('', '', '')) as (keyof Program)[];

/**
 * Takes what JSON gave. Fields after `text` may be missing, and unknown ones are passed over.
 * An option is on if either its field or the #! line says so.
 */
export function asProgram(value: unknown): Program | undefined {
    const given = Object(value) as Partial<Program>;
    if (![given.name, given.lang, given.text].every((field) => typeof field === 'string'))
        return undefined;
    const plain = newProgram('', '', given.text ?? '');
    const isSound = FIELDS.every((field) =>
        typeof (given[field] ?? plain[field]) === typeof plain[field]);
    const entries = FIELDS.map((field) => [field, given[field] || plain[field]]);
    if (typeof given.breakpoints === 'string')
        entries.push(['breakpoints', given.breakpoints]);
    return isSound ? Object.fromEntries(entries) as Program : undefined;
}

export function samePrograms(a: Program, b: Program): boolean {
    return FIELDS.every((field) => a[field] === b[field]);
}

export function breakpointsOf({ breakpoints = '' }: Program): Place[] {
    const words = new Set(breakpoints.match(/\b[1-9]\d{0,8}:[1-9]\d{0,8}\b/g));
    return [...words].map((word) => ({ line: parseInt(word), column: Number(word.split(':')[1]) }));
}

export function withBreakpoints(program: Program, places: Place[]): Program {
    const breakpoints = places.map(({ line, column }) => `${line}:${column}`).join(' ');
    return { ...program, breakpoints: breakpoints || undefined };
}

/** A first U+FEFF would be dropped as a byte-order mark, unless a real one goes before it. */
export function fileOf({ text }: Program): Uint8Array {
    return encode(text.startsWith('\uFEFF') ? `\uFEFF${text}` : text);
}

/** The options, other than the language, that a #! line can hold and that its language has. */
export function meaningOf(program: Program, rules: Rules): Partial<LineOptions> {
    const { lang, upstream, pins, programs, stacksize } = program;
    const { takesUpstream, takesSizes } = rules.language(lang) ?? {};
    return {
        ...takesUpstream ? { upstream } : {},
        pins,
        ...takesSizes ? { programs: programs.trim(), stacksize: stacksize.trim() } : {},
    };
}

/** What the #! line says is left to it, so that a fault there is reported at its place. */
export function jobOf(program: Program, rules: Rules): Job {
    const { name, lang, text, trace, maxSteps, pins, seed } = program;
    const inLine = optionsIn(lineOf(text));
    const leavesLanguage = inLine.lang !== '' &&
        (rules.languageNamed(inLine.lang) ?? lang) === lang;
    const meaning = Object.entries(meaningOf(program, rules)) as [Option, string | boolean][];
    const options = [
        ...leavesLanguage ? [] : spell('lang', lang),
        ...meaning.flatMap(([option, value]) =>
            value === inLine[option] ? [] : spell(option, value)),
        ...maxSteps.trim() === '' ? [] : ['--max-steps', maxSteps.trim()],
        ...!pins || seed.trim() === '' ? [] : ['--seed', seed.trim()],
        ...trace ? ['--trace'] : [],
    ];
    return { name, text: fileOf(program), options };
}

/** Whether its name and text, which are all that a file or a board keeps, give its meaning. */
export function standsAlone(program: Program, rules: Rules): boolean {
    const job = jobOf({ ...program, maxSteps: '', seed: '', trace: false }, rules);
    try {
        return job.options.length === 0 ||
            rules.spellOptions(job) === rules.spellOptions({ ...job, options: [] });
    } catch {
        return false;
    }
}

export function adviceOnOptions({ name }: Program): string {
    return `${name} depends on its language or options as they are set on this page. To keep ` +
        'them with the file, choose Write as a #! line under Options.';
}
