// Messages about the page's own doings. They float, so that no control moves, and each topic has
// a Notice of its own, so that none hides another. Nothing depends on one: the bin has the copies.
import { make, part } from './dom';
import { once } from './pointing';

const stack = part('notices', 'div');
const showing = new Set<Notice>();

// The page can then be scrolled far enough to bring any control out from under them.
new ResizeObserver(() =>
    document.documentElement.style.setProperty('--notices', `${stack.offsetHeight}px`))
    .observe(stack);

type Mood = 'plain' | 'bad';

export function messageOf(error: unknown): string {
    return error instanceof Error ? error.message : String(error);
}

/** Takes away those that are no longer true. */
export function reviewNotices(): void {
    showing.forEach((notice) => notice.review());
}

export class Notice {
    onDismiss: () => void = () => undefined;
    private readonly box = make('div', {});
    private isTrue: () => boolean = () => true;
    private followed = '';

    show(mood: Mood, ...contents: HTMLElement[]): this {
        const onclick = () => {
            this.clear();
            this.onDismiss();
        };
        this.box.className = `notice ${mood}`;
        this.box.replaceChildren(...contents,
            make('button', { className: 'quiet dismiss', ariaLabel: 'Dismiss', onclick }, '×'));
        if (!showing.has(this))
            stack.prepend(this.box);
        showing.add(this);
        stack.scrollTop = this.box.offsetTop;
        return this.asLongAs(() => true);
    }

    tell(text: string, ...extras: HTMLElement[]): this {
        return this.show('plain', make('p', {}, text), ...extras);
    }

    complain(error: unknown, ...extras: HTMLElement[]): this {
        return this.show('bad', make('p', {}, messageOf(error)), ...extras);
    }

    asLongAs(isTrue: () => boolean): this {
        this.isTrue = isTrue;
        return this;
    }

    /** For a warning about a state, which is '' when all is well. Once dismissed, it stays so. */
    follow(warning: string, ...extras: HTMLElement[]): void {
        if (warning === '')
            this.clear();
        else if (warning !== this.followed)
            this.complain(warning, ...extras);
        this.followed = warning;
    }

    review(): void {
        if (!this.isTrue())
            this.clear();
    }

    clear(): void {
        showing.delete(this);
        this.box.remove();
    }
}

/** For a notice that is a list. */
export function lineWith(text: string, className: string, ...buttons: HTMLElement[]): HTMLElement {
    return make('li', { className }, text && make('p', {}, text), ...buttons.map(once));
}

export function offer(label: string, onclick: () => void): HTMLElement {
    return make('button', { onclick }, label);
}
