import { renderToStaticMarkup } from 'react-dom/server';
import { expect, test } from 'vitest';
import { Markdown } from './markdown.tsx';

const render = (text) => renderToStaticMarkup(<Markdown text={text} />);

test('HTML shows as text', () => {
  expect(render('<script>run()</script>\n\nA <b>word</b>')).toMatch(/&lt;script&gt;run\(\).*&lt;b&gt;word/s);
});

test('only web addresses become links', () => {
  const html = render('[a](https://example.com) [b](javascript:run()) [c](/app/) [d](file:///x) me@example.com');
  expect(html.match(/href="[^"]*"/g)).toEqual(['href="https://example.com/"']);
});

test('an image is a link, and is not loaded', () => {
  const html = render('![Chart](https://example.com/a.png)');
  expect(html).toMatch(/<a href="https:\/\/example.com\/a.png".*Image: Chart/);
  expect(html).not.toMatch(/<img|<link/);
});
