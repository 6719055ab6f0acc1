/** Whether `work` settled in time. */
export function endsWithin(ms: number, work: Promise<unknown> | undefined): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms, false);
    const end = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    Promise.resolve(work).then(end, end);
  });
}

export function ignore(): undefined {
  return undefined;
}
