import { type ReactNode, useState } from 'react';
import { Button } from '../../ui/button.tsx';
import { changeQuery, useQueryParams } from '../../ui/query-params.ts';
import { Screen } from '../../ui/screen.tsx';
import { SearchInput } from '../../ui/search-input.tsx';
import { Segmented } from '../../ui/segmented.tsx';
import { OpenBundleButton } from './bundle-drop.tsx';
import { Included } from './included.tsx';
import { RegistryResults } from './registry-results.tsx';
import { useRegistry } from './use-registry.ts';

const SOURCES = [
  { value: 'included', label: 'Included' },
  { value: 'registry', label: 'MCP Registry' },
] as const;

export function CatalogueScreen(): ReactNode {
  const isRegistry = useQueryParams().from === 'registry';
  const [search, setSearch] = useState('');
  const registry = useRegistry();
  const show = (from: string): void => changeQuery({ from: from === 'registry' ? from : undefined });

  function askRegistry(): void {
    show('registry');
    void registry.search(search);
  }

  return (
    <Screen
      title="Catalogue"
      description="Choose a server, or drop a .mcpb bundle on this window."
      actions={<OpenBundleButton />}
      toolbar={
        <>
          <Segmented
            label="Where to look"
            value={isRegistry ? 'registry' : 'included'}
            onChange={show}
            options={SOURCES}
          />
          <SearchInput
            label={isRegistry ? 'Search the registry by name' : 'Search the catalogue'}
            value={search}
            onChange={setSearch}
            onKeyDown={({ key }) => key === 'Enter' && isRegistry && askRegistry()}
            className="w-64"
          />
          {isRegistry && (
            <Button variant="primary" pending={registry.pending} onClick={askRegistry}>
              Search
            </Button>
          )}
        </>
      }
    >
      <div className="mx-auto flex min-h-full max-w-6xl flex-col gap-6">
        {isRegistry ? <RegistryResults {...registry} /> : <Included search={search} onAskRegistry={askRegistry} />}
      </div>
    </Screen>
  );
}
