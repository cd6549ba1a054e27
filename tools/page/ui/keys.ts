// Shortcuts that work with Caps Lock, and with any layout.

export const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.userAgent);

/** A letter is in lower case. A layout that has no Latin one there gives that of a US keyboard. */
export function keyOf({ key, code }: KeyboardEvent): string {
    if (/^[ -~]$/.test(key))
        return key.toLowerCase();
    if (code === 'BracketRight')
        return ']';
    return /^Key([A-Z])$/.exec(code)?.[1]?.toLowerCase() ?? key;
}

/** Windows gives AltGr as Ctrl with Alt. */
export function withCtrl({ ctrlKey, altKey, shiftKey }: KeyboardEvent): boolean {
    return ctrlKey && !altKey && !shiftKey;
}

/** Takes them before the editor can, with Ctrl or with a Mac's Command. */
export function bindKeys(actions: Map<string, () => void>): void {
    addEventListener('keydown', (event) => {
        const isHeld = withCtrl(event) || (event.metaKey && !event.altKey && !event.shiftKey);
        const action = isHeld ? actions.get(keyOf(event)) : undefined;
        if (action && !(event.target as Element).closest('dialog, #console')) {
            event.preventDefault();
            event.stopPropagation();
            if (!event.repeat)
                action();
        }
    }, { capture: true });
}
