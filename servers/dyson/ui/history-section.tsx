import { type ReactNode, useState } from 'react';
import { Card } from '../../../renderer/ui/card.tsx';
import { Notice } from '../../../renderer/ui/notice.tsx';
import { Section } from '../../../renderer/ui/section.tsx';
import { Segmented } from '../../../renderer/ui/segmented.tsx';
import type { PageProps } from '../../kit/panel.ts';
import type { Sensor } from '../protocol/air-quality.ts';
import { historyUri, PERIODS, type Period } from '../resource-names.ts';
import type { History } from '../stored/history.ts';
import { HistoryChart } from './history-chart.tsx';
import { useResource } from './use-resource.ts';

const CHOICES = Object.entries(PERIODS).map(([period, { title, hours }]) => ({
  value: period as Period,
  label: hours === 1 ? `1 ${title}` : title,
}));

export function HistorySection({ device, read }: Pick<PageProps, 'device' | 'read'>): ReactNode {
  const [period, setPeriod] = useState<Period>('day');
  const [history] = useResource<History>(read, historyUri(device.id, period));
  return (
    <Section
      title="Air quality"
      description="Kept for 30 days. A gap is a time without readings."
      actions={<Segmented label="Period" size="sm" value={period} onChange={setPeriod} options={CHOICES} />}
    >
      {history?.note && <Notice>{history.note}</Notice>}
      <div className="grid @3xl:grid-cols-3 @lg:grid-cols-2 gap-3 empty:hidden">
        {history &&
          Object.keys(history.summary).map((sensor) => (
            <Card key={sensor} className="pb-2">
              <HistoryChart history={history} sensor={sensor as Sensor} />
            </Card>
          ))}
      </div>
    </Section>
  );
}
