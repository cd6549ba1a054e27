// Puts the page's parts together.
import { WASM } from './built';
import { Core } from './engine/core';
import { Rules } from './engine/rules';
import { showAbout } from './ui/about';
import { BoardPanel } from './ui/board';
import { Desk } from './ui/desk';
import { part } from './ui/dom';
import { FirmwareDialog } from './ui/firmware';
import { complain } from './ui/notices';
import { Problems } from './ui/problems';
import { Results } from './ui/results';
import { forgetLink, startSharing } from './ui/sharing';
import { Shelf } from './ui/shelf';
import { RunControls } from './ui/run_controls';
import { Library } from './work/library';
import { jobOf } from './work/program';

/** Takes them before the editor can, with Ctrl or with a Mac's Command. */
function bindKeys(actions: Map<string, () => void>): void {
    addEventListener('keydown', (event) => {
        const action = event.ctrlKey || event.metaKey ? actions.get(event.key) : undefined;
        const isElsewhere = (event.target as Element).closest('dialog, #console');
        if (action && !event.altKey && !isElsewhere) {
            event.preventDefault();
            event.stopPropagation();
            action();
        }
    }, { capture: true });
}

function start(rules: Rules): void {
    const library = new Library();
    const desk = new Desk(rules);
    const shelf = new Shelf(desk, library, rules);
    const results = new Results();
    const problems = new Problems(desk.editor);
    const runControls = new RunControls(desk, results, problems, rules);
    new BoardPanel(desk, shelf, runControls, results, rules);
    new FirmwareDialog(desk, library, rules);
    part('show-about', 'button').onclick = showAbout;
    bindKeys(new Map([['Enter', () => runControls.runHere()], ['s', () => desk.saveAsFile()]]));

    desk.onChange = (earlier) => {
        shelf.keep(earlier);
        forgetLink();
        runControls.stopDebugging();
        problems.check(jobOf(desk.program));
    };
    shelf.onSwitch = () => {
        forgetLink();
        runControls.resetForAnotherProgram();
        problems.forget();
        problems.check(jobOf(desk.program));
    };
    const fragment = location.hash;
    shelf.openLast();
    startSharing(fragment, desk, shelf, rules);
}

Core.create(WASM).then((core) => start(new Rules(core)), () =>
    complain('This browser cannot run the interpreters, which need WebAssembly with SIMD: ' +
        'Chrome 91, Firefox 89, Safari 16.4, or later.'));
