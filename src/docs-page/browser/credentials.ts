import type { Credentials } from '../../dispatch/plugin.js';
import { element } from './element.js';

type HeaderValues = Record<string, string>;

/** Asks for the credentials that the api declares. `apply` tries them, and rejects with the reason if they are wrong. */
export function credentialsDialog(
  { headers = [], scheme }: Credentials,
  apply: (headers: HeaderValues) => Promise<void>,
): HTMLDialogElement {
  const labels = [
    ...headers,
    ...(scheme === 'bearer' ? ['Bearer token'] : scheme === 'basic' ? ['User', 'Password'] : []),
  ];
  const inputs = labels.map((label) => {
    const type = /(^user|[-_]id)$/i.test(label) ? 'text' : 'password';
    return element('input', {
      class: 'control',
      type,
      name: label,
      autocomplete: 'off',
      autocapitalize: 'off',
      spellcheck: 'false',
    });
  });
  const refusal = element('p', { class: 'notice bad', role: 'alert', hidden: '' });
  const clear = element('button', { class: 'control', type: 'button' }, 'Forget');
  const close = element('button', { class: 'control', type: 'button' }, 'Cancel');
  const form = element(
    'form',
    { class: 'stack' },
    element('h2', { id: 'credentials-title' }, 'Credentials'),
    element(
      'p',
      { class: 'faint' },
      'They go with every call that you try, and show any messages that are yours alone. They are forgotten when you leave this page.',
    ),
    inputs.map((input) => element('label', { class: 'field' }, input.name, input)),
    refusal,
    element('div', { class: 'row' }, element('button', { class: 'control primary' }, 'Use'), clear, close),
  );
  const dialog = element('dialog', { class: 'card', 'aria-labelledby': 'credentials-title' }, form);

  const submit = async (): Promise<void> => {
    const values = inputs.map(({ value }) => value);
    const named = headers.map((name, at): [string, string] => [name, values[at]?.trim() ?? '']);
    const all = [...named, ['Authorization', authorization(scheme, values.slice(headers.length))] as const];
    try {
      await apply(Object.fromEntries(all.filter(([, value]) => value !== '')));
      refusal.hidden = true;
      dialog.close();
    } catch (error) {
      refusal.textContent = error instanceof Error ? error.message : String(error);
      refusal.hidden = false;
    }
  };
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    void submit();
  });
  clear.addEventListener('click', () => {
    form.reset();
    void submit();
  });
  close.addEventListener('click', () => dialog.close());
  return dialog;
}

function authorization(scheme: Credentials['scheme'], values: readonly string[]): string {
  if (values.every((value) => value === '')) return '';
  if (scheme === 'bearer')
    return `Bearer ${values
      .join('')
      .trim()
      .replace(/^Bearer\s+/i, '')}`;
  return `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(values.join(':'))))}`;
}
