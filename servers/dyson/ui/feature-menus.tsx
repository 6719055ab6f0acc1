import { type ReactNode, useId } from 'react';
import { cn } from '../../../renderer/ui/cn.ts';
import { Select } from '../../../renderer/ui/select.tsx';
import type { PanelStatus } from '../device-state.ts';
import { type Menu, menusFor } from './menus.ts';
import type { Sender } from './use-send.ts';

export function FeatureMenus({ status, ...sender }: { status: PanelStatus } & Sender): ReactNode {
  return (
    <div className="grid max-w-xl grid-cols-[repeat(auto-fit,minmax(6.25rem,1fr))] gap-2 empty:hidden">
      {menusFor(status).map((menu) => (
        <FeatureMenu key={menu.label} {...menu} {...sender} />
      ))}
    </div>
  );
}

function FeatureMenu({ label, current, disabled, choices, send, isWaiting }: Menu & Sender): ReactNode {
  const id = useId();
  const options = choices.map((choice) => ({ value: choice.label, label: choice.label }));
  const isAChoice = options.some(({ value }) => value === current);
  return (
    <div className="flex min-w-0 flex-col gap-1">
      <label htmlFor={id} className="text-muted text-xs">
        {label}
      </label>
      <Select
        id={id}
        value={current}
        disabled={disabled}
        options={isAChoice ? options : [{ value: current, label: current }, ...options]}
        onChange={(value) => {
          const choice = choices.find((each) => each.label === value);
          if (choice) void send(label, choice.tool, choice.args);
        }}
        className={cn(isWaiting(label) && 'animate-pulse')}
      />
    </div>
  );
}
