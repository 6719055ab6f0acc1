import type { Model } from '../model.ts';
import { float, int, outOfOrder } from './parameter.ts';

const parameters = {
  n_operators: int(13, [1, 100], 'Call operators on duty.'),
  n_nurses: int(10, [1, 50], 'Nurses on duty.'),
  mean_iat: float(0.6, [0.1, 10], 'Mean minutes between calls. It is not a rate: for 5% more demand, divide by 1.05.'),
  call_low: float(5, [1, 30], 'The shortest call, in minutes.'),
  call_mode: float(7, [1, 30], 'The likeliest length of a call, in minutes.'),
  call_high: float(10, [1, 30], 'The longest call, in minutes.'),
  callback_prob: float(0.4, [0, 1], 'The chance that a caller needs a nurse to call back.'),
  nurse_consult_low: float(10, [5, 60], 'The shortest consultation with a nurse, in minutes.'),
  nurse_consult_high: float(20, [5, 60], 'The longest consultation with a nurse, in minutes.'),
  run_length: int(1000, [100, 86_400], 'Minutes to simulate.'),
};

export const callCentre: Model<keyof typeof parameters> = {
  name: 'call_centre',
  title: 'Call centre',
  description:
    'An urgent-care phone line, for questions of staffing and waiting. Calls arrive at random and queue for an ' +
    'operator; nobody hangs up. Some callers then queue for a nurse to call back. Call lengths are triangular and ' +
    'consultations uniform. The centre starts empty. At the end, those who still queue add no wait, and unfinished ' +
    'work adds no busy time. At the defaults the nurses are fully loaded, so their wait varies widely between runs.',
  parameters,
  results: {
    '01_mean_waiting_time': 'Mean minutes that an answered call waited for an operator.',
    '02_operator_util': "Percentage of the operators' time spent on completed calls.",
    '03_mean_nurse_waiting_time': 'Mean minutes that a started consultation waited for a nurse; 0 if there was none.',
    '04_nurse_util': "Percentage of the nurses' time spent on completed consultations.",
    '05_callback_rate': 'Percentage of completed calls that needed a nurse; 0 if there was none.',
  },

  check: (values) => [
    ...outOfOrder(values, ['call_low', 'call_mode', 'call_high']),
    ...outOfOrder(values, ['nurse_consult_low', 'nurse_consult_high']),
  ],

  run(values, simulation) {
    const gap = simulation.stream('arrivals').exponential(values.mean_iat);
    const callLength = simulation.stream('calls').triangular(values.call_low, values.call_mode, values.call_high);
    const needsNurse = simulation.stream('callbacks').bernoulli(values.callback_prob);
    const consultation = simulation
      .stream('consultations')
      .uniform(values.nurse_consult_low, values.nurse_consult_high);

    function team(size: number, jobLength: () => number, afterJob?: () => void) {
      const staff = simulation.resource(size);
      const totals = { requested: 0, started: 0, completed: 0, waited: 0, busy: 0 };
      function start(waited: number): void {
        const length = jobLength();
        totals.started++;
        totals.waited += waited;
        simulation.after(length, () => {
          totals.completed++;
          totals.busy += length;
          staff.release();
          afterJob?.();
        });
      }
      return {
        totals,
        join(): void {
          totals.requested++;
          staff.request(start);
        },
        meanWait: () => (totals.started ? totals.waited / totals.started : null),
        utilisation: () => (100 * totals.busy) / (values.run_length * size),
      };
    }

    const nurses = team(values.n_nurses, consultation);
    const operators = team(values.n_operators, callLength, () => needsNurse() && nurses.join());
    function arrive(): void {
      operators.join();
      simulation.after(gap(), arrive);
    }
    simulation.after(gap(), arrive);
    simulation.runUntil(values.run_length);

    const { completed } = operators.totals;
    return {
      '01_mean_waiting_time': operators.meanWait(),
      '02_operator_util': operators.utilisation(),
      '03_mean_nurse_waiting_time': nurses.meanWait() ?? 0,
      '04_nurse_util': nurses.utilisation(),
      '05_callback_rate': completed ? (100 * nurses.totals.requested) / completed : 0,
    };
  },
};
