// Keeps a program's name, language, options and #! line in agreement when one of them changes.
import type { Rules } from '../engine/rules';
import { meaningOf, type Program } from './program';
import {
    asValue, BARE_LINE, lineOf, optionsIn, withOption, type LineOptions, type Option,
} from './shebang';

/** The language that the command would choose for the file. */
export function impliedLanguage({ name, text }: Pick<Program, 'name' | 'text'>,
    rules: Rules): string | undefined {
    return rules.languageNamed(optionsIn(lineOf(text)).lang) ?? rules.languageOf(name);
}

/** Puts these in its #! line, if it has one. */
function inLine(program: Program, options: Partial<LineOptions>): Program {
    const line = lineOf(program.text);
    if (line === undefined)
        return program;
    const written = Object.entries(options).reduce((changed, [option, value]) =>
        withOption(changed, option as Option, value), line);
    return { ...program, text: written + program.text.slice(line.length) };
}

/**
 * For a name or text that is being typed. What it passes through on the way must leave no trace,
 * so its language is judged against `start`, the program as it was when the typing began.
 */
export function retyped(program: Program, changes: Partial<Pick<Program, 'name' | 'text'>>,
    start: Program, rules: Rules): Program {
    const changed = { ...program, ...changes };
    const line = lineOf(changed.text);
    const isSameLine = line === lineOf(program.text);
    if (isSameLine && changed.name === program.name)
        return changed;
    const implied = impliedLanguage(changed, rules);
    const lang = implied && implied !== impliedLanguage(start, rules) ? implied : start.lang;
    return { ...changed, ...isSameLine ? {} : optionsIn(line), lang };
}

export function withLanguage(program: Program, lang: string, rules: Rules): Program {
    const lineSaysIt = optionsIn(lineOf(program.text)).lang !== '';
    const extension = rules.language(lang)?.extensions[0] ?? '';
    const keepsName = lineSaysIt && !rules.languageOf(program.name);
    const name = keepsName ? program.name : `${program.name.replace(/\.[^.]*$/, '')}.${extension}`;
    return inLine({ ...program, name, lang }, lineSaysIt ? { lang } : {});
}

export function withOptions(program: Program, changes: Partial<Program>): Program {
    const changed = { ...program, ...changes };
    if (!Object.keys(changes).some((field) => field in meaningOf(changed)))
        return changed;
    const sizes = { programs: asValue(changed.programs), stacksize: asValue(changed.stacksize) };
    return inLine({ ...changed, ...sizes }, meaningOf({ ...changed, ...sizes }));
}

/** A file or a board keeps only the text, so that is where options must be to last. */
export function withLine(program: Program): Program {
    const { lang, text } = program;
    const lined = lineOf(text) === undefined ? `${BARE_LINE}\n${text}` : text;
    const written = withOptions(inLine({ ...program, text: lined }, { lang }), meaningOf(program));
    return { ...written, ...optionsIn(lineOf(written.text)), lang };
}
