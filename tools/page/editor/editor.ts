// CodeMirror, set up for languages in which every cell counts.
import {
    deleteCharBackwardStrict, history, historyKeymap, insertNewline, isolateHistory,
    simplifySelection, standardKeymap,
} from '@codemirror/commands';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { Annotation, EditorState, Transaction, type Extension } from '@codemirror/state';
import {
    drawSelection, EditorView, highlightActiveLineGutter, keymap, placeholder,
    rectangularSelection, type ViewUpdate,
} from '@codemirror/view';
import type { Pointer, Problem } from '../engine/messages';
import type { Place } from '../engine/outcome';
import type { Rules } from '../engine/rules';
import type { EditSize } from '../work/erasure';
import { cursorPlace, overwriting, setOverwriting, toggleOverwriting } from './block_cursor';
import { breakpoints, setBreakpoints } from './breakpoints';
import { evenCells } from './cells';
import { difference, offsetOf, scrollToPlace } from './grid';
import { debuggerMarks, setMarks } from './marks';
import { overwriteMode } from './overwrite';
import { picking, setPicker, type Picker } from './picking';

/** Marks a change that the page made, and so need not hear of. */
const byPage = Annotation.define<true>();

function sizeOf({ changes }: ViewUpdate): EditSize {
    let removed = 0;
    changes.iterChangedRanges((from, to) => removed += to - from);
    return { removed, inserted: changes.newLength - changes.length + removed };
}

export class Editor {
    onEdit: (size: EditSize) => void = () => undefined;
    onCursor: (place: Place, isOverwriting: boolean) => void = () => undefined;
    /** A cell was chosen for a breakpoint. */
    onPick: (place: Place) => void = () => undefined;
    private readonly view: EditorView;
    private readonly extensions: Extension;
    /** Each program keeps its own cursor and history while others are open. */
    private readonly setAside = new Map<string, EditorState>();

    constructor(parent: HTMLElement, rules: Rules) {
        this.extensions = [
            highlightActiveLineGutter(),
            history(),
            // The first of the layers behind the text is the uppermost.
            debuggerMarks,
            drawSelection(),
            rectangularSelection(),
            EditorState.allowMultipleSelections.of(true),
            evenCells(rules),
            overwriteMode,
            breakpoints,
            picking((place) => this.onPick(place)),
            placeholder('Write a program here, and press Run.'),
            this.keys(),
            this.listeners(),
            EditorView.contentAttributes.of({ 'aria-label': 'Program', tabindex: '0' }),
        ];
        this.view = new EditorView({ parent, extensions: this.extensions });
    }

    private keys(): Extension {
        return keymap.of([
            { key: 'Enter', run: insertNewline, shift: insertNewline },
            { key: 'Backspace', run: deleteCharBackwardStrict, shift: deleteCharBackwardStrict },
            { key: 'Escape', run: simplifySelection },
            ...standardKeymap,
            ...historyKeymap,
        ]);
    }

    private listeners(): Extension {
        return [
            EditorView.updateListener.of((update) => {
                const { docChanged, transactions } = update;
                if (docChanged && !transactions.every((one) => one.annotation(byPage)))
                    this.onEdit(sizeOf(update));
                this.reportCursor();
            }),
            EditorView.domEventHandlers({
                // The page opens a file, which CodeMirror would insert as UTF-8.
                drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length),
            }),
        ];
    }

    private reportCursor(): void {
        this.onCursor(this.cursor, this.view.state.field(overwriting));
    }

    get hasFocus(): boolean {
        return this.view.contentDOM === document.activeElement;
    }

    get text(): string {
        return this.view.state.doc.toString();
    }

    get cursor(): Place {
        return cursorPlace(this.view.state);
    }

    get breakpoints(): Place[] {
        return this.view.state.field(breakpoints);
    }

    showBreakpoints(places: Place[]): void {
        if (JSON.stringify(places) !== JSON.stringify(this.breakpoints))
            this.view.dispatch({ effects: setBreakpoints.of(places) });
    }

    pickBy(picker: Picker): void {
        this.view.dispatch({ effects: setPicker.of(picker) });
    }

    /** Leaves one program for another, each known by its id. */
    load(text: string, id: string, leftId: string): void {
        const { view, view: { state } } = this;
        this.setAside.set(leftId, state);
        view.setState(this.setAside.get(id) ??
            EditorState.create({ doc: text, extensions: this.extensions }));
        this.follow(text);
        view.dispatch({ effects: [setOverwriting.of(state.field(overwriting)), setMarks.of([])] });
        view.scrollDOM.scrollTo(0, 0);
        if (view.state.selection.main.head > 0)
            this.reveal(cursorPlace(view.state));
    }

    /** For a change that was made elsewhere, which Undo here passes over. */
    follow(text: string): void {
        this.become(text, Transaction.addToHistory.of(false));
    }

    /** For a change that the user made with a control, which Undo takes back. */
    rewrite(text: string): void {
        this.become(text, isolateHistory.of('full'));
    }

    private become(text: string, annotation: Annotation<unknown>): void {
        const before = this.text;
        const annotations = [byPage.of(true), annotation];
        if (text !== before)
            this.view.dispatch({ changes: difference(before, text), annotations });
    }

    toggleOverwriting(): void {
        toggleOverwriting(this.view);
        this.focus();
    }

    focus(): void {
        this.view.focus();
    }

    goTo(place: Place): void {
        const anchor = offsetOf(this.view.state.doc, place);
        this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
        this.focus();
    }

    showProblems(problems: Problem[]): void {
        const { state, state: { doc } } = this.view;
        const diagnostics = problems.filter(({ at }) => at.line > 0)
            .map(({ at, severity, message }): Diagnostic => ({
                from: offsetOf(doc, at),
                to: offsetOf(doc, { ...at, column: at.column + 1 }),
                severity,
                message,
            }));
        this.view.dispatch(setDiagnostics(state, diagnostics));
    }

    showMarks(marks: Pointer[]): void {
        this.view.dispatch({ effects: setMarks.of(marks) });
    }

    reveal(place: Place): void {
        scrollToPlace(this.view, place);
    }
}
