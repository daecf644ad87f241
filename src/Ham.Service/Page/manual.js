// @ts-check
// Shows a page of the manual, which the server carries as Markdown. It reads only the forms that the manual uses.
import { byId, element } from './dom.js';
import { request } from './server.js';

/** Code in fences, a heading, or lines up to a blank one. */
const block = /^```.*\n[^]*?^```$|^#+ .*|^ {4}.*(?:\n+ {4}.*)*|^.+(?:\n(?!```).+)*/gm;
const itemMark = /^(?:- |\d+\. )/m;
const span = /`([^`]+)`|\[((?:`[^`]*`|[^[\]`])+)\]\(([^)\s]+)\)|\*\*(.+?)\*\*|(?<![\w*])\*([^\s*][^*]*)\*|<(sub|sup)>(.*?)<\/\6>/g;

/** @param {string} text */
function drawBlock(text) {
  const lines = text.split('\n');
  if (text.startsWith('```')) return element('pre', {}, lines.slice(1, -1).join('\n'));
  if (text.startsWith('    ')) return element('pre', {}, lines.map(line => line.slice(4)).join('\n'));
  if (text.startsWith('#')) return heading(text);
  if (text.startsWith('|')) return table(lines);
  if (text.search(itemMark) !== 0) return element('p', {}, ...drawSpans(text));
  return element(text.startsWith('-') ? 'ul' : 'ol', {}, ...text.split(itemMark).slice(1).map(item => element('li', {}, ...drawSpans(item))));
}

/** @param {string} text */
function heading(text) {
  const level = text.indexOf(' ');
  const title = text.slice(level + 1);
  const id = title.toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, '').replaceAll(' ', '-');
  return element(level === 1 ? 'h1' : level === 2 ? 'h2' : 'h3', { id }, ...drawSpans(title));
}

/** @param {string[]} lines */
function table([header, , ...rows]) {
  /** @param {'th'|'td'} tag @param {string} line */
  function row(tag, line) {
    const cells = line.split(/(?<!\\)\|/).slice(1, -1).map(cell => cell.trim().replaceAll('\\|', '|'));
    return element('tr', {}, ...cells.map(cell => element(tag, {}, ...drawSpans(cell))));
  }

  return element('div', { className: 'scrolls' }, element('table', {}, row('th', header), ...rows.map(line => row('td', line))));
}

/** @param {string} text @returns {(Node|string)[]} */
function drawSpans(text) {
  const parts = [];
  let end = 0;
  for (const match of text.matchAll(span)) {
    parts.push(text.slice(end, match.index), drawSpan(match));
    end = match.index + match[0].length;
  }
  return [...parts, text.slice(end)];
}

/** @param {RegExpMatchArray} match */
function drawSpan([, code, label, target, strong, stressed, script, scripted]) {
  if (code) return element('code', {}, code);
  if (strong) return element('b', {}, ...drawSpans(strong));
  if (stressed) return element('i', {}, ...drawSpans(stressed));
  if (script) return element(script === 'sub' ? 'sub' : 'sup', {}, scripted);

  // The manual also links to files of the source, which a server does not have.
  const href = /^(#|https:)/.test(target) ? target : /^[\w-]+\.md(#|$)/.test(target) && `?page=${target.replace('.md', '')}`;
  return href ? element('a', { href }, ...drawSpans(label)) : element('span', {}, ...drawSpans(label));
}

try {
  const page = new URLSearchParams(location.search).get('page') ?? 'README';
  const markdown = (await (await request(`manual/${encodeURIComponent(page)}.md`)).text()).replaceAll('\r\n', '\n');
  byId('text').replaceChildren(...(markdown.match(block) ?? []).map(drawBlock));
  document.title = document.querySelector('h1')?.textContent ?? document.title;
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
} catch (error) {
  const { cause, message } = /** @type {Error} */ (error);
  byId('text').textContent = cause === 404 ? 'The manual has no such page.' : message;
}
