// Buttons that can be held down: by a pointer, by Space or Enter, or by a key of their own.
import { keyOf } from '../ui/keys';
import { looksPressed, OWN_BUTTONS, takesPresses, type State } from './state';

export type Press = (pin: string, isDown: boolean) => void;

const TAKES_KEYS = 'input:not([type]), textarea, select, [contenteditable], dialog *';
/** Elsewhere the arrows have other work. A click on Run leaves the keyboard on that. */
const GIVES_ARROWS = '#stage :not(input), #run';
const ARROWS = new Map([['ArrowLeft', 'a'], ['ArrowRight', 'b']]);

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

function buttonMeantBy(event: KeyboardEvent): string | undefined {
    const [key, target] = [keyOf(event), event.target as Element];
    if (event.ctrlKey || event.altKey || event.metaKey || target.closest(TAKES_KEYS))
        return undefined;
    if (OWN_BUTTONS.includes(key))
        return key;
    return target.matches(GIVES_ARROWS) ? ARROWS.get(key) : undefined;
}

/** A button is let go with the last key that holds it, wherever the keyboard is by then. */
export function watchKeys(press: Press): void {
    const holders = new Map<string, string>();
    const placeOf = (event: KeyboardEvent) => event.code || keyOf(event);
    const letGo = (place: string) => {
        const button = holders.get(place);
        holders.delete(place);
        if (button && ![...holders.values()].includes(button))
            press(button, false);
    };
    addEventListener('keydown', (event) => {
        const button = buttonMeantBy(event);
        if (button) {
            holders.set(placeOf(event), button);
            press(button, true);
        }
    });
    addEventListener('keyup', (event) => letGo(placeOf(event)), { capture: true });
    addEventListener('blur', () => [...holders.keys()].forEach(letGo));
}
