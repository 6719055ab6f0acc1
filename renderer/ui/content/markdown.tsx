import { ImageOff } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import ReactMarkdown, { type Components } from 'react-markdown';
import remarkGfm from 'remark-gfm';
import { ExternalLink } from '../external-link.tsx';
import { asString } from '../json.ts';
import './markdown.css';

const PLUGINS = [remarkGfm];

const COMPONENTS: Components = {
  a: ({ href, children }) => <ExternalLink href={href}>{children}</ExternalLink>,
  // Loading an image would tell its host that the text was read.
  img: ({ src, alt }) => (
    <ExternalLink href={asString(src)}>
      <ImageOff className="mr-1 inline size-3.5 align-text-bottom" />
      {alt ? `Image: ${alt}` : 'Image'}
    </ExternalLink>
  ),
  input: ({ checked }) => <input type="checkbox" disabled checked={Boolean(checked)} aria-label="Done" />,
};

/** Without a plugin for raw HTML, react-markdown shows it as text. */
export const Markdown = memo(function Markdown({ text }: { text: string }): ReactNode {
  return (
    <div className="markdown">
      <ReactMarkdown remarkPlugins={PLUGINS} components={COMPONENTS}>
        {text}
      </ReactMarkdown>
    </div>
  );
});
