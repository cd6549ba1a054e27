// CodeMirror, set up for languages in which every cell counts.
import {
    deleteCharBackwardStrict, history, historyKeymap, insertNewline, simplifySelection,
    standardKeymap,
} from '@codemirror/commands';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { EditorState, type Extension } from '@codemirror/state';
import {
    drawSelection, EditorView, highlightActiveLineGutter, keymap, lineNumbers,
    rectangularSelection,
} from '@codemirror/view';
import type { Pointer, Problem } from '../engine/messages';
import type { Place } from '../engine/outcome';
import type { Rules } from '../engine/rules';
import { evenCells } from './cells';
import { offsetOf, placeUnder, scrollToPlace } from './grid';
import { debuggerMarks, setMarks } from './marks';
import { cursorPlace, overwriteMode, overwriting, toggleOverwriting } from './overwrite';

export class Editor {
    onEdit: () => void = () => undefined;
    onCursor: (place: Place, isOverwriting: boolean) => void = () => undefined;
    /** A cell was clicked, or F9 was pressed on it. */
    onPick: (place: Place) => void = () => undefined;
    private readonly view: EditorView;
    private readonly extensions: Extension;

    constructor(parent: HTMLElement, rules: Rules) {
        this.extensions = [
            lineNumbers(),
            highlightActiveLineGutter(),
            history(),
            drawSelection(),
            rectangularSelection(),
            EditorState.allowMultipleSelections.of(true),
            evenCells(rules),
            overwriteMode,
            debuggerMarks,
            this.keys(),
            this.listeners(),
            EditorView.contentAttributes.of({ 'aria-label': 'Program', tabindex: '0' }),
        ];
        this.view = new EditorView({ parent, extensions: this.extensions });
    }

    private keys(): Extension {
        const pickCursor = ({ state }: EditorView) => {
            this.onPick(cursorPlace(state));
            return true;
        };
        return keymap.of([
            { key: 'Enter', run: insertNewline, shift: insertNewline },
            { key: 'Backspace', run: deleteCharBackwardStrict, shift: deleteCharBackwardStrict },
            { key: 'Escape', run: simplifySelection },
            { key: 'F9', run: pickCursor },
            ...standardKeymap,
            ...historyKeymap,
        ]);
    }

    private listeners(): Extension {
        return [
            EditorView.updateListener.of(({ docChanged }) => {
                if (docChanged)
                    this.onEdit();
                this.reportCursor();
            }),
            EditorView.domEventHandlers({
                click: ({ clientX, clientY }, view) => {
                    if (view.state.selection.main.empty)
                        this.onPick(placeUnder(view, clientX, clientY));
                },
                // The page opens a file, which CodeMirror would insert as UTF-8.
                drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length),
            }),
        ];
    }

    private reportCursor(): void {
        this.onCursor(cursorPlace(this.view.state), this.view.state.field(overwriting));
    }

    get text(): string {
        return this.view.state.doc.toString();
    }

    /** Starts a new history, so that Undo cannot bring another program's text into this one. */
    load(text: string): void {
        const wasOverwriting = this.view.state.field(overwriting);
        const extensions = [overwriting.init(() => wasOverwriting), this.extensions];
        this.view.setState(EditorState.create({ doc: text, extensions }));
        this.view.scrollDOM.scrollTo(0, 0);
        this.reportCursor();
    }

    /** Puts it before the first line, or in its place. */
    writeFirstLine(line: string, replaces: boolean): void {
        const to = replaces ? this.view.state.doc.line(1).to : 0;
        this.view.dispatch({ changes: { from: 0, to, insert: replaces ? line : `${line}\n` } });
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
