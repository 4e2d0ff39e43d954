import type { Overview } from '../overview-of.js';
import { compareView } from './compare.js';
import { credentialsDialog } from './credentials.js';
import { element, type Content } from './element.js';
import { drawFrame, views } from './frame.js';
import { overviewView } from './overview.js';
import { referenceView } from './reference.js';
import { Server } from './server.js';
import { latestOf } from './status.js';

const server = new Server();
const frame = drawFrame(server.urlOf('icon.svg'));
let overview: Overview | undefined;
let dialog: HTMLDialogElement | undefined;
let drawings = 0;

/** The fragment says what to show: `#reference/1.0.0/GetOrder`, or `#compare/1.0.0/2.0.0/GetOrder`. */
async function draw(): Promise<void> {
  const drawing = ++drawings;
  const [named, ...rest] = location.hash.slice(1).split('/').map(decoded);
  const view = views.find((known) => known === named) ?? 'overview';
  const content = await contentOf(view, rest).catch((error: unknown) =>
    element('p', { class: 'notice bad', role: 'alert' }, error instanceof Error ? error.message : String(error)),
  );
  // A slower, earlier view must not replace a later one.
  if (drawing !== drawings) return;
  const focused = frame.main.contains(document.activeElement) ? document.activeElement?.id : undefined;
  frame.main.replaceChildren(...element('div', {}, content).childNodes);
  frame.markView(view);
  if (focused !== undefined) (document.getElementById(focused) ?? frame.main).focus({ preventScroll: true });
  const card = [...frame.main.querySelectorAll<HTMLElement>('[data-message]')].find(
    ({ dataset }) => dataset.message === rest[2],
  );
  if (card === undefined) scrollTo(0, 0);
  else card.scrollIntoView();
}

async function contentOf(view: (typeof views)[number], [first, second]: readonly string[]): Promise<Content> {
  const known = (overview ??= await server.read<Overview>('overview.json'));
  offerCredentials(known);
  if (view === 'overview') return overviewView(known);
  const names = known.versions.map(({ version }) => version);
  const latest = latestOf(known);
  if (view === 'compare') {
    return compareView(known, server, first || (names[names.indexOf(latest) - 1] ?? latest), second || latest);
  }
  const version = known.versions.find((one) => one.version === (first || latest));
  if (version === undefined) throw new Error(`There is no such version. The versions are ${names.join(', ')}.`);
  return referenceView(known, server, { version, message: second, askForCredentials: dialog?.showModal.bind(dialog) });
}

function offerCredentials({ credentials }: Overview): void {
  if (dialog !== undefined || (!credentials.headers?.length && credentials.scheme === undefined)) return;
  dialog = credentialsDialog(credentials, async (headers) => {
    const before = JSON.stringify(overview);
    overview = await server.read<Overview>('overview.json', headers);
    server.credentials = headers;
    const hasSome = Object.keys(headers).length > 0;
    frame.credentials.textContent = hasSome ? 'Credentials ✓' : 'Credentials';
    // Drawing again would lose a request that is half typed, so it waits for a reason.
    if (JSON.stringify(overview) !== before) await draw();
  });
  document.body.append(dialog);
  frame.credentials.hidden = false;
  frame.credentials.addEventListener('click', () => dialog?.showModal());
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

addEventListener('hashchange', () => void draw());
await draw();
