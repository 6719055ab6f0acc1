import { CircleAlert, CirclePause, type LucideIcon, Play, TriangleAlert, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useRoute } from 'wouter';
import { setPreferences } from '../hub/preferences.ts';
import { useHub } from '../hub/store.ts';
import { Button, buttonClass } from '../ui/button.tsx';
import { cn } from '../ui/cn.ts';
import { StatusDot } from '../ui/status-dot.tsx';
import { TONE_BACKGROUND, TONE_TEXT } from '../ui/tone.ts';

/** What holds for the whole hub, above every screen. */
export function Banners(): ReactNode {
  const paused = useHub((state) => state.paused);
  const problems = useHub((state) => state.problems);
  const limitWarnings = useHub((state) => state.limitWarnings);
  const [isWarnedInPlace] = useRoute('/rules/clients');
  return (
    <>
      {paused && (
        <Banner
          tone="warning"
          icon={CirclePause}
          end={
            <Button size="sm" icon={Play} onClick={() => setPreferences({ paused: false })}>
              Resume
            </Button>
          }
        >
          <b className="font-medium">Patchbay is paused.</b> Every call is refused until you resume.
        </Banner>
      )}
      {!isWarnedInPlace &&
        limitWarnings.map((warning) => (
          <Banner
            key={warning}
            tone="warning"
            icon={TriangleAlert}
            end={
              <Link href="/rules/clients" className={buttonClass({ size: 'sm' })}>
                Set search mode
              </Link>
            }
          >
            {warning}
          </Banner>
        ))}
      {problems
        .filter((problem) => !limitWarnings.includes(problem))
        .map((problem) => (
          <Banner key={problem} tone="danger" icon={CircleAlert}>
            {problem}
          </Banner>
        ))}
    </>
  );
}

export function LostBanner(): ReactNode {
  return (
    <Banner
      tone="danger"
      icon={Unplug}
      end={
        <span className="flex shrink-0 items-center gap-2 text-muted">
          <StatusDot status="busy" />
          Reconnecting
        </span>
      }
    >
      <b className="font-medium">Patchbay is not running.</b> Open the app, or run{' '}
      <code className="text-xs">patchbay open</code>. What you see below may be out of date.
    </Banner>
  );
}

interface BannerProps {
  tone: 'warning' | 'danger';
  icon: LucideIcon;
  end?: ReactNode;
  children: ReactNode;
}

function Banner({ tone, icon: Icon, end, children }: BannerProps): ReactNode {
  return (
    <div
      role={tone === 'danger' ? 'alert' : 'status'}
      className={cn('flex min-h-11 shrink-0 items-center gap-2.5 border-b px-6 py-2', TONE_BACKGROUND[tone])}
    >
      <Icon className={TONE_TEXT[tone]} />
      <p className="wrap-anywhere min-w-0 flex-1">{children}</p>
      {end}
    </div>
  );
}
