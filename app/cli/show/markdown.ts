import { styleText } from 'node:util';
import { wrapAnsi } from 'fast-wrap-ansi';
import type { List, PhrasingContent, RootContent, Table } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import { printable } from '../output.ts';
import { grid, indented } from './layout.ts';

const NARROWEST = 20;
const STYLES = { strong: 'bold', emphasis: 'italic', delete: 'strikethrough' } as const;

/** Text is made printable after parsing, since Markdown can spell any character as a reference. */
export function markdownLines(text: string, width: number): string[] {
  return blocks(fromMarkdown(text, { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] }).children, width);
}

function blocks(nodes: RootContent[], width: number, gap = ['']): string[] {
  return nodes.flatMap((node, index) => [...(index > 0 ? gap : []), ...block(node, Math.max(width, NARROWEST))]);
}

function block(node: RootContent, width: number): string[] {
  const wrapped = (text: string): string[] => wrapAnsi(text, width).split('\n');
  switch (node.type) {
    case 'heading':
      return wrapped(styleText(node.depth === 1 ? ['bold', 'underline'] : 'bold', phrase(node.children)));
    case 'paragraph':
      return wrapped(phrase(node.children));
    case 'code':
      return indented(printable(node.value).split('\n'), '    ');
    case 'blockquote':
      return indented(blocks(node.children, width - 2), styleText('dim', '│ '), styleText('dim', '│ '));
    case 'list':
      return list(node, width);
    case 'table':
      return table(node, width);
    case 'thematicBreak':
      return [styleText('dim', '─'.repeat(NARROWEST))];
    case 'definition':
      return [printable(`[${node.label}]: ${node.url}`)];
    case 'footnoteDefinition':
      return indented(blocks(node.children, width), printable(`[^${node.label}]: `));
    default:
      return 'value' in node ? printable(node.value).split('\n') : [];
  }
}

function list({ ordered, start, children }: List, width: number): string[] {
  return children.flatMap((item, index) => {
    const box = typeof item.checked === 'boolean' ? (item.checked ? '[x] ' : '[ ] ') : '';
    const mark = `${ordered ? `${(start ?? 1) + index}.` : '•'} ${box}`;
    return indented(blocks(item.children, width - mark.length, []), mark);
  });
}

function table({ children }: Table, width: number): string[] {
  const rows = children.map((row) => row.children.map((cell) => phrase(cell.children)));
  return grid(rows, width) ?? rows.map((row) => row.join(' | '));
}

function phrase(nodes: PhrasingContent[]): string {
  return nodes.map(span).join('');
}

/** A link shows where it leads, as text. */
function span(node: PhrasingContent): string {
  switch (node.type) {
    case 'strong':
    case 'emphasis':
    case 'delete':
      return styleText(STYLES[node.type], phrase(node.children));
    case 'inlineCode':
      return styleText('cyan', printable(node.value));
    case 'link': {
      const [label, url] = [phrase(node.children), printable(node.url)];
      return label === url ? url : `${label} (${url})`;
    }
    case 'image':
      return printable(`[image: ${node.alt}] (${node.url})`);
    case 'imageReference':
      return printable(`[image: ${node.alt}] [${node.label}]`);
    case 'linkReference':
      return `${phrase(node.children)} [${printable(node.label ?? '')}]`;
    case 'footnoteReference':
      return printable(`[^${node.label}]`);
    case 'break':
      return '\n';
    default:
      return printable(node.value);
  }
}
