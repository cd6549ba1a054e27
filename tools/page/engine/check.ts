// Finds what is wrong with a program without running it.
import { Refusal, type Core, type Job } from './core';
import type { Problem } from './messages';
import { isFinal } from './outcome';

/** Takes a diagnostic about a file with no name. */
function parse(diagnostic: string): Problem {
    const [, line = 0, column = 0, severity, message = diagnostic] =
        /^(?::(\d+):(\d+): )?(error|warning): (.*)/s.exec(diagnostic) ?? [];
    return {
        severity: severity === 'warning' ? 'warning' : 'error',
        at: { line: Number(line), column: Number(column) },
        message,
    };
}

export function check(core: Core, job: Job): Problem[] {
    try {
        core.open({ ...job, name: '' });
    } catch (error) {
        if (error instanceof Refusal)
            return [parse(error.message)];
        throw error;
    }
    const warnings = core.ask(() => core.exports.run_advise()).split('\n').filter(Boolean);
    const problems = warnings.map(parse);
    if (isFinal(core.load())) {
        const { at, message } = core.outcomeAt(core.exports.run_outcome());
        problems.unshift({ severity: 'error', at, message });
    }
    return problems;
}
