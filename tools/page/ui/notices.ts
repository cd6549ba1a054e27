// Messages about the page's own doings. They stay until they are dismissed or replaced.
import { make, part } from './dom';

const notices = part('notices', 'div');

function show(className: string, text: string, extras: HTMLElement[]): void {
    const close = make('button', { className: 'quiet end', onclick: dismiss }, 'Dismiss');
    notices.replaceChildren(make('div', { className }, make('p', {}, text), ...extras, close));
}

export function dismiss(): void {
    notices.replaceChildren();
}

export function tell(text: string, ...extras: HTMLElement[]): void {
    show('notice', text, extras);
}

export function complain(error: unknown): void {
    show('notice bad', error instanceof Error ? error.message : String(error), []);
}

/** A button for a notice, which it dismisses. */
export function offer(label: string, action: () => void): HTMLElement {
    const onclick = () => {
        dismiss();
        action();
    };
    return make('button', { onclick }, label);
}

/** Makes an event handler whose failure is shown. */
export function guarded(action: () => unknown): () => void {
    return () => void new Promise((resolve) => resolve(action())).catch(complain);
}
