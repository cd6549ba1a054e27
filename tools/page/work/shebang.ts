// Reads the options in a #! line as interp/shebang.c does, and changes one without the others.

const SPELLINGS = {
    lang: ['--lang'],
    upstream: ['--upstream'],
    pins: ['--pins'],
    programs: ['--programs', '-p'],
    stacksize: ['--stacksize', '-s'],
} as const;

export type Option = keyof typeof SPELLINGS;

/** What a line gives. For an option that it lacks, that is false or ''. */
export interface LineOptions {
    lang: string;
    upstream: boolean;
    pins: boolean;
    programs: string;
    stacksize: string;
}

export const BARE_LINE = '#!/usr/bin/env -S tapedeck';

const COMMAND = 'tapedeck';
/** -p9 and --lang='3c' are two each. */
const WORD = /-[^\d\0- ="'](?=\d)|[^\0- ="']+/g;
/** What would make a value into more words, or into an option. */
const NOT_IN_A_VALUE = /[\0- ="']|^-(?!\d)/g;

interface Word {
    text: string;
    from: number;
    to: number;
}

/** The first line, if it is one that gives options. */
export function lineOf(text: string): string | undefined {
    const line = /^#![^\n]*/.exec(text)?.[0];
    return line?.includes(COMMAND) ? line : undefined;
}

/** Each time that the line gives the option, with the word that follows. */
function usesOf(line: string, option: Option): { name: Word, next: Word | undefined }[] {
    const start = line.indexOf(COMMAND);
    const words = [...line.slice(start).matchAll(WORD)].map(({ 0: text, index }) =>
        ({ text, from: start + index, to: start + index + text.length }));
    const spellings: readonly string[] = SPELLINGS[option];
    return words.flatMap((name, index) =>
        spellings.includes(name.text) ? [{ name, next: words[index + 1] }] : []);
}

export function optionsIn(line = ''): LineOptions {
    const valueOf = (option: Option) => usesOf(line, option).at(-1)?.next?.text ?? '';
    const has = (option: Option) => usesOf(line, option).length > 0;
    return {
        lang: valueOf('lang'), upstream: has('upstream'), pins: has('pins'),
        programs: valueOf('programs'), stacksize: valueOf('stacksize'),
    };
}

export function asValue(typed: string): string {
    return typed.trim().replace(NOT_IN_A_VALUE, '_');
}

/** The option's words for a command line, which are none if it is off. */
export function spell(option: Option, value: string | boolean): string[] {
    if (value === false || value === '')
        return [];
    return value === true ? [SPELLINGS[option][0]] : [SPELLINGS[option][0], value];
}

function isValue(word: Word | undefined): word is Word {
    return word !== undefined && !/^-\D/.test(word.text);
}

function without(line: string, option: Option, takesValue: boolean): string {
    return usesOf(line, option).reduceRight((rest, { name, next }) => {
        const end = takesValue && isValue(next) ? next.to : name.to;
        return rest.slice(0, name.from).replace(/\s*["']?$/, '') +
            rest.slice(end).replace(/^["'=]+(?=\s|$)/, '');
    }, line);
}

/** Without -S, env would take the command and its options for one name. */
function withSplitting(line: string): string {
    return line.replace(/^(#!\s*\S*\/env\s+)(?!-|\s)/, '$1-S ');
}

export function withOption(line: string, option: Option, value: string | boolean): string {
    const takesValue = typeof value === 'string';
    if (value !== '' && optionsIn(line)[option] === value)
        return line;
    const [only, ...others] = usesOf(line, option);
    if (takesValue && value !== '' && others.length === 0 && isValue(only?.next)) {
        const gap = only.name.to === only.next.from ? ' ' : '';
        return line.slice(0, only.next.from) + gap + value + line.slice(only.next.to);
    }
    const [rest, words] = [without(line, option, takesValue), spell(option, value)];
    return words.length > 0 ? [withSplitting(rest).trimEnd(), ...words].join(' ') : rest;
}
