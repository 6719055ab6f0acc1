const parameter = (initial, maximum) => ({ type: 'int', default: initial, minimum: 0, maximum, description: 'Any.' });

// biome-ignore lint/style/noDefaultExport: this is how a user's module gives its model
export default {
  name: 'dice',
  description: 'Throws a die once a minute.',
  parameters: { throws: parameter(100, 1000), fault: parameter(0, 3) },
  results: { mean_score: 'The mean of the throws.' },
  run({ throws, fault }, simulation) {
    if (fault === 1) throw new Error('The die fell off the table');
    if (fault === 2) return { mean: 1 };
    if (fault === 3) process.exit(0);
    const draw = simulation.stream('die').uniform(1, 7);
    let total = 0;
    for (let minute = 0; minute < throws; minute++) {
      simulation.after(minute, () => {
        total += Math.floor(draw());
      });
    }
    simulation.runUntil(throws);
    return { mean_score: total / throws };
  },
};
