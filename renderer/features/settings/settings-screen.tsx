import { ShieldCheck, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import type { SecretsStatus } from '../../../app/secrets/secret-store.ts';
import { setPreferences } from '../../hub/preferences.ts';
import { useHub } from '../../hub/store.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { CopyButton } from '../../ui/copy-button.tsx';
import { Screen } from '../../ui/screen.tsx';
import { Segmented } from '../../ui/segmented.tsx';
import { Switch } from '../../ui/switch.tsx';
import { LeaveButton } from '../import/leave-dialog.tsx';
import { MonitoringSection } from './monitoring/monitoring-section.tsx';
import { Group, Row } from './rows.tsx';
import { THEMES } from './themes.ts';

export function SettingsScreen(): ReactNode {
  const { theme, paused, desktop, secrets, home, version } = useHub((state) => state);
  const [, navigate] = useLocation();

  async function showFirstRun(): Promise<void> {
    await setPreferences({ firstRunDismissed: false });
    navigate('/start');
  }

  return (
    <Screen title="Settings" description="How Patchbay looks and runs, and where it keeps things.">
      <div className="mx-auto flex max-w-3xl flex-col gap-7">
        <Group title="General">
          <Row label="Theme" help="System follows your computer between light and dark.">
            <Segmented label="Theme" value={theme} options={THEMES} onChange={(theme) => setPreferences({ theme })} />
          </Row>
          <Row label="Pause" help="Cancels running calls and refuses new ones, until you resume.">
            <Switch aria-label="Pause" checked={paused} onChange={(paused) => setPreferences({ paused })} />
          </Row>
          {desktop && (
            <Row label="Start at login" help="Patchbay opens in the tray, without its window.">
              <Switch
                aria-label="Start at login"
                checked={desktop.startsAtLogin}
                onChange={(startAtLogin) => setPreferences({ startAtLogin })}
              />
            </Row>
          )}
          <Row label="First run" help="The three steps from a first server to a first call.">
            <Button onClick={showFirstRun}>Show again</Button>
          </Row>
        </Group>
        <MonitoringSection />
        <Group title="Storage">
          <SecretsRow {...secrets} />
          <Row label="Home folder" help="Holds the settings, the call log and backups of client configs." path={home}>
            <CopyButton text={home} label="Copy the home folder's path" />
          </Row>
        </Group>
        <Group title="Leaving">
          <Row
            label="Leave Patchbay"
            help="Gives your clients their imported entries back, and takes Patchbay out of them."
          >
            <LeaveButton />
          </Row>
        </Group>
        <Group title="About">
          <Row label="Version" help={desktop ? 'Running as the desktop app.' : 'Running headless, with no tray.'}>
            <span className="tabular-nums">{version}</span>
          </Row>
        </Group>
      </div>
    </Screen>
  );
}

function SecretsRow({ location, file, problem }: SecretsStatus): ReactNode {
  if (location === null) {
    const help = 'None is saved yet. They go to the system keychain, or to an owner-only file where there is none.';
    return <Row label="Secrets" help={help} />;
  }
  if (location === 'file') {
    const help = 'Kept unencrypted in a file that only your account can read, because no system keychain is in use.';
    return (
      <Row label="Secrets" help={help} path={file}>
        <Badge tone="warning" icon={TriangleAlert}>
          In a file
        </Badge>
      </Row>
    );
  }
  return (
    <Row label="Secrets" help={problem ?? 'Tokens and credentials are kept in the system keychain.'}>
      <Badge tone={problem ? 'danger' : 'success'} icon={problem ? TriangleAlert : ShieldCheck}>
        {problem ? 'Out of reach' : 'In the keychain'}
      </Badge>
    </Row>
  );
}
