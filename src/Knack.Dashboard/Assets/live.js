// Keeps the page current, and sends its forms. It polls rather than hold a stream open: a browser allows six connections
// to one server, and with six tabs Stop would have to queue.
import { morph } from './morph.js';
import { addReplayControls } from './replay.js';

const CONTROL_EVERY = 300, PAGE_EVERY = 700, PATIENCE = 5000, ARMING = 500, MESSAGE_LASTS = 8000; // milliseconds
const STOP_PATIENCE = 1000, STOP_EVERY = 200; // milliseconds
const LOST = 'No connection to Knack. This page is out of date, and Stop cannot reach the robot.';
const STOP_UNSENT =
  'Stop has not reached Knack, so the robot may still be moving. Use the emergency stop. This page keeps trying.';
const UNSENT = 'That did not reach Knack, or its answer was lost. Check the page, and try again.';
const CONFLICT = 409;

const control = document.getElementById('control'), alert = document.getElementById('alert');
const dates = new Intl.DateTimeFormat(undefined, {
  month: 'short', day: 'numeric', hour: '2-digit', minute: '2-digit', second: '2-digit',
});
const parse = text => new DOMParser().parseFromString(text, 'text/html');
const armed = new WeakSet(), restored = new WeakSet();
let title = document.title, version = '', message = '', messageTimer;
let lost = false, stopping = false, stopUnsent = false;

// One line holds the most urgent news. Only a plain message goes away by itself.
function showAlert() {
  let text = message;
  if (lost) text = LOST;
  if (stopUnsent) text = STOP_UNSENT;
  if (alert.textContent !== text) alert.textContent = text;
}

function say(text) {
  clearTimeout(messageTimer);
  message = text;
  if (text) messageTimer = setTimeout(say, MESSAGE_LASTS, '');
  showAlert();
}

// Repeats a task, never twice at once. It rests three times as long as the task took, within limits, so that a busy project
// leaves play its share of the processor. Calling the result wakes it early.
function repeat(task, every) {
  let wake = () => {}, due;
  (async () => {
    for (;;) {
      const start = performance.now();
      due = false;
      await task().catch(() => {});
      const rest = Math.min(Math.max(every, 3 * (performance.now() - start)), 15 * every);
      if (!due) await new Promise(resolve => { wake = resolve; setTimeout(resolve, rest); });
    }
  })();
  return () => { due = true; wake(); };
}

// A button that moves the robot is dead for a moment after it appears, or a double click would answer the next question too.
function arm() {
  for (const button of control.querySelectorAll('[data-moves] button')) {
    if (armed.has(button)) continue;
    armed.add(button);
    button.setAttribute('aria-disabled', 'true');
    setTimeout(() => button.removeAttribute('aria-disabled'), ARMING);
  }
}

// Start keeps its last choices. Whoever steps one rollout at a time must not set off a night's play with the next press.
function restoreChoices() {
  const form = document.getElementById('start');
  if (!form || restored.has(form)) return;
  const pageSkill = location.pathname === '/skill' ? new URLSearchParams(location.search).get('name') : null;
  for (const list of form.querySelectorAll('select')) {
    const wanted = (list.name === 'skill' ? pageSkill : null) ?? sessionStorage.getItem(list.name);
    if ([...list.options].some(option => option.value === wanted)) list.value = wanted;
    list.onchange = () => sessionStorage.setItem(list.name, list.value);
  }

  // The skills are missing until the project has been read.
  if (form.skill.length > 1) restored.add(form);
}

function localiseDates(root) {
  for (const time of root.querySelectorAll('time')) time.textContent = dates.format(new Date(time.dateTime));
}

async function refreshControl() {
  let panel;
  try {
    const response = await fetch('/control', { signal: AbortSignal.timeout(PATIENCE) });
    if (response.ok) panel = parse(await response.text()).body;
  } finally {
    lost = !panel;
    document.body.classList.toggle('lost', lost);
    showAlert();
  }

  if (!panel) return;
  const hadFocus = control.contains(document.activeElement);
  const asked = control.querySelector('.question');
  morph(control, panel);
  arm();
  restoreChoices();

  // Focus goes to the question, never to an answer, so that a held key gives none.
  const question = control.querySelector('.question');
  if (question && question !== asked && (hadFocus || document.activeElement === document.body)) question.focus();
  else if (hadFocus && !control.contains(document.activeElement)) control.querySelector('.state').focus();
  document.title = question ? `Your turn · ${title}` : title;
}

async function refreshPage() {
  if (document.hidden || document.readyState === 'loading') return;
  const response = await fetch(location.href, { headers: { 'If-None-Match': version } });
  const fresh = parse(await response.text());
  if (!fresh.getElementById('page')) return;
  [title, version] = [fresh.title, response.headers.get('ETag') ?? ''];
  localiseDates(fresh);
  morph(document.getElementById('page'), fresh.getElementById('page'));
}

function enhancePage() {
  localiseDates(document);
  document.querySelectorAll('.replay').forEach(addReplayControls);
}

async function send(form, submitter) {
  try {
    const body = new URLSearchParams(new FormData(form, submitter));
    const response = await fetch(form.action, { method: 'POST', body, keepalive: true });
    say(response.ok ? '' : await response.text());
  } catch {
    say(UNSENT);
  }

  wakeControl();
  wakePage();
}

// Tells whether Knack has heard the Stop. A conflict means that it has, but that another process drives the robot.
async function tryStop(patience) {
  try {
    const signal = AbortSignal.timeout(patience);
    const response = await fetch('/control/stop', { method: 'POST', body: new URLSearchParams(), keepalive: true, signal });
    if (!response.ok && response.status !== CONFLICT) return false;
    say(response.ok ? '' : await response.text());
    return true;
  } catch {
    return false;
  }
}

// Stop is sent until Knack has heard it. The next page in this tab takes over one that is still owed.
async function stop() {
  if (stopping) return;
  stopping = true;
  sessionStorage.setItem('stop-owed', 'yes');

  // The first try is given up soon, so that the warning comes early. Later ones leave a slow connection more time.
  for (let patience = STOP_PATIENCE; !await tryStop(patience); patience = Math.min(2 * patience, PATIENCE)) {
    stopUnsent = true;
    showAlert();
    await new Promise(resolve => setTimeout(resolve, STOP_EVERY));
  }

  sessionStorage.removeItem('stop-owed');
  stopping = stopUnsent = false;
  showAlert();
  wakeControl();
  wakePage();
}

// In an open list, Escape only closes it. A browser that cannot tell whether a list is open errs on the side of stopping.
function isOpenList(element) {
  return CSS.supports('selector(:open)') && element.matches?.('select:open');
}

addEventListener('submit', event => {
  if (event.target.method !== 'post') return;
  event.preventDefault();
  const form = event.target;

  // No move may overtake a Stop that is still on its way.
  const isBarred = event.submitter?.hasAttribute('aria-disabled') || (stopping && form.hasAttribute('data-moves'));
  if (form.matches('.stop')) stop();
  else if (!isBarred) send(form, event.submitter);
});
addEventListener('keydown', event => {
  if (event.key === 'Escape' && !event.repeat && !isOpenList(event.target)) stop();
});
addEventListener('visibilitychange', () => { wakeControl(); wakePage(); });

// The controls come alive at once, even while a slow page is still on its way.
if (document.readyState === 'loading') addEventListener('DOMContentLoaded', enhancePage);
else enhancePage();
arm();
restoreChoices();
const wakeControl = repeat(refreshControl, CONTROL_EVERY);
const wakePage = repeat(refreshPage, PAGE_EVERY);
if (sessionStorage.getItem('stop-owed')) stop();
