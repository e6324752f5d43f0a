import { box, element } from './dom.js';
import { button, field, notice } from './widgets.js';

const storageName = 'catalog-ingest key';
let asking: Promise<boolean> | undefined;

/** Kept for this tab only, and sent only in a header. */
export function storedKey(): string | null {
  return sessionStorage.getItem(storageName);
}

/** Resolves true once a key was entered. Requests that are refused together share one dialog. */
export function askForKey(): Promise<boolean> {
  return (asking ??= new Promise<boolean>((resolve) => {
    const input = element('input', {
      type: 'password',
      required: true,
      autocomplete: 'off',
      pattern: '[ -~]+',
    });
    const form = element(
      'form',
      { className: 'card' },
      element('h2', {}, 'This service needs a key'),
      storedKey() !== null && notice('error', 'That key was not accepted.'),
      field(
        'Function key',
        input,
        element('small', {}, 'Whoever runs the service has it. It is kept until you close this tab.'),
      ),
      box(
        'row',
        element('button', { className: 'primary' }, 'Continue'),
        button('Cancel', () => dialog.close()),
      ),
    );
    const dialog: HTMLDialogElement = element('dialog', { ariaLabel: 'Function key' }, form);
    form.onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.setItem(storageName, input.value.trim());
      dialog.close('entered');
    };
    dialog.onclose = () => {
      dialog.remove();
      asking = undefined;
      resolve(dialog.returnValue === 'entered');
    };
    document.body.append(dialog);
    dialog.showModal();
  }));
}
