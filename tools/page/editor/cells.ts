// Draws every character one column wide, and shows those that are hidden.
import { forEachDiagnostic } from '@codemirror/lint';
import type { Extension, Range } from '@codemirror/state';
import {
    Decoration, EditorView, highlightWhitespace, MatchDecorator, ViewPlugin, WidgetType,
    type DecorationSet, type ViewUpdate,
} from '@codemirror/view';
import type { Rules } from '../engine/rules';
import { make } from '../ui/dom';

const DRAWN_AS_CELL = /[^ -~\n]/gu;

class Cell extends WidgetType {
    constructor(private readonly character: string, private readonly rules: Rules) {
        super();
    }

    override eq(other: Cell): boolean {
        return other.character === this.character;
    }

    override ignoreEvent(): boolean {
        return false;
    }

    toDOM(): HTMLElement {
        const code = this.character.codePointAt(0) ?? 0;
        const title = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
        const [kind, shown] = this.picture(code);
        return make('span', { className: `cell ${kind}`, title }, make('span', {}, shown));
    }

    private picture(code: number): [kind: string, shown: string] {
        if (this.rules.isHidden(code))
            return ['unseen', this.character === '\t' ? '→' : '□'];
        const width = this.rules.width(code);
        return width === 0 ? ['unseen', `◌${this.character}`]
            : [width === 2 ? 'wide' : '', this.character];
    }
}

/** A cell hides the linter's own mark, which lies inside what it replaces. These lie around it. */
function problemsAroundCells({ state }: EditorView): DecorationSet {
    const marks: Range<Decoration>[] = [];
    forEachDiagnostic(state, ({ severity }, from, to) => {
        if (state.sliceDoc(from, to).search(DRAWN_AS_CELL) === 0) {
            const spec = { class: `cm-lintRange cm-lintRange-${severity}`, inclusive: true };
            marks.push(Decoration.mark(spec).range(from, to));
        }
    });
    return Decoration.set(marks, true);
}

export function evenCells(rules: Rules): Extension {
    const decorator = new MatchDecorator({
        regexp: DRAWN_AS_CELL,
        decoration: ([character]) => Decoration.replace({ widget: new Cell(character, rules) }),
    });
    class Cells {
        decorations: DecorationSet;

        constructor(view: EditorView) {
            this.decorations = decorator.createDeco(view);
        }

        update(update: ViewUpdate): void {
            this.decorations = decorator.updateDeco(update, this.decorations);
        }
    }
    return [
        ViewPlugin.fromClass(Cells, { decorations: (cells) => cells.decorations }),
        EditorView.outerDecorations.of(problemsAroundCells),
        highlightWhitespace(),
    ];
}
