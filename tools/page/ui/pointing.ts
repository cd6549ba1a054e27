// Guards against what a hurried pointer does.

/** Marks a button for which a double click is one click, as data-once does in index.html. */
export function once(button: HTMLElement): HTMLElement {
    button.dataset.once = '';
    return button;
}

/**
 * When the first half of a double click takes a row away, the second lands on whatever has moved
 * into its place. That was never aimed at, so it does nothing.
 */
export function ignoreStrayClicks(): void {
    let aimedAt: HTMLElement | null = null;
    const filter = (event: MouseEvent) => {
        const button = (event.target as Element).closest('button');
        const isRepeat = event.detail > 1;
        if (!isRepeat) {
            aimedAt = button;
        } else if (aimedAt && (button !== aimedAt || 'once' in aimedAt.dataset)) {
            event.preventDefault();
            event.stopPropagation();
        }
    };
    // The press would take the keyboard from where the first click had put it.
    addEventListener('mousedown', filter, { capture: true });
    addEventListener('click', filter, { capture: true });
}
