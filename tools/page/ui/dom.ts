// The few ways in which the page touches its document. Whatever it is given stays text.
import { blobOf } from '../bytes';
import { once } from './pointing';

type Tags = HTMLElementTagNameMap;

export const WIDE = matchMedia('(min-width: 1000px)'); // as in layout.css

/** An element of index.html. */
export function part<Tag extends keyof Tags>(id: string, tag: Tag): Tags[Tag] {
    const element = document.getElementById(id);
    if (element?.localName !== tag)
        throw new Error(`index.html has no <${tag} id="${id}">`);
    return element as Tags[Tag];
}

export function make<Tag extends keyof Tags>(tag: Tag, properties: Partial<Tags[Tag]>,
    ...children: (Node | string)[]): Tags[Tag] {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
}

/** A screen reader would repeat text that is only written again. */
export function setText(element: HTMLElement, text: string): void {
    if (element.textContent !== text)
        element.textContent = text;
}

/** Writing it again would move the caret. */
export function setValue(field: HTMLInputElement | HTMLTextAreaElement, value: string): void {
    if (field.value !== value)
        field.value = value;
}

/** Chromium keeps a field's Undo through a new value, but not through leaving the document. */
export function forgetHistory(fields: HTMLElement): void {
    fields.parentNode?.insertBefore(fields, fields.nextSibling);
}

/** Scrolls as little as will do. On a phone, most of the page is out of sight. */
export function bringIntoView(panel: HTMLElement): void {
    panel.scrollIntoView({ block: panel.offsetHeight > innerHeight ? 'start' : 'nearest' });
}

/** For a panel that has grown. Whoever has scrolled elsewhere is left there. */
export function keepInView(panel: HTMLElement): void {
    const { top } = panel.getBoundingClientRect();
    if (top >= 0 && top < innerHeight)
        bringIntoView(panel);
}

/** One of the buttons beside a file in a list. */
export function rowButton(verb: string, name: string, onclick: () => void): HTMLElement {
    const ariaLabel = `${verb} ${name}`;
    return once(make('button', { className: 'quiet', ariaLabel, onclick }, verb));
}

/** The keyboard keeps its place. If its button has gone, the next Enter must not press another. */
export function refill(list: HTMLElement, items: HTMLElement[]): void {
    const nameOf = (element: Element) => element.ariaLabel ?? element.textContent;
    const focused = list.contains(document.activeElement) ? document.activeElement : null;
    list.replaceChildren(...items);
    if (focused) {
        const buttons = [...list.querySelectorAll('button')];
        list.tabIndex = -1;
        (buttons.find((button) => nameOf(button) === nameOf(focused)) ?? list)
            .focus({ preventScroll: true });
    }
}

export function download(name: string, bytes: Uint8Array): void {
    const KEPT_MS = 60_000;
    const href = URL.createObjectURL(blobOf(bytes));
    make('a', { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}

/** The button opens the browser's own chooser. */
export function onFilesChosen(button: HTMLElement, input: HTMLInputElement,
    take: (files: File[]) => void): void {
    button.onclick = () => input.click();
    input.onchange = () => {
        take([...input.files ?? []]);
        input.value = '';
    };
}

export function counted(count: number, noun: string): string {
    return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
