// Buttons that can be held down: by a pointer, by Space or Enter, or by a key of their own.
import { keyOf } from '../ui/keys';
import { looksPressed, OWN_BUTTONS, takesPresses, type State } from './state';

export type Press = (pin: string, isDown: boolean) => void;

const TAKES_KEYS = 'input:not([type]), textarea, select, [contenteditable], dialog *';

export function wireButton(button: HTMLButtonElement, pin: string, press: Press): void {
    button.ariaLabel = `Press ${pin}`;
    button.onpointerdown = () => press(pin, true);
    button.onpointerup = button.onpointerleave = button.onblur = () => press(pin, false);
    button.onkeydown = button.onkeyup = (event) => {
        if (event.key === ' ' || event.key === 'Enter') {
            if (event.ctrlKey || event.metaKey)
                return press(pin, false);
            event.preventDefault();
            press(pin, event.type === 'keydown');
        }
    };
    // A screen reader gives only this.
    button.onclick = ({ detail }) => {
        if (detail === 0)
            [true, false].forEach((isDown) => press(pin, isDown));
    };
    // A finger that stays would bring up a menu.
    button.oncontextmenu = (event) => event.preventDefault();
}

/** It is not disabled outright, since it would then miss its release. */
export function drawButton(button: HTMLButtonElement, pin: string, state: State): void {
    button.ariaDisabled = String(!takesPresses(state));
    button.classList.toggle('pressed', looksPressed(state, pin));
}

export function watchKeys(press: Press): void {
    const obey = (event: KeyboardEvent) => {
        const [key, isDown] = [keyOf(event), event.type === 'keydown'];
        const isMeant = !event.ctrlKey && !event.altKey && !event.metaKey &&
            !(event.target as Element).closest(TAKES_KEYS);
        if (OWN_BUTTONS.includes(key) && (isMeant || !isDown))
            press(key, isDown);
    };
    addEventListener('keydown', obey);
    addEventListener('keyup', obey, { capture: true });
    addEventListener('blur', () => OWN_BUTTONS.forEach((key) => press(key, false)));
}
