import type { Model } from '../model.ts';
import { float, int, outOfOrder } from './parameter.ts';

const parameters = {
  demand_per_day: float(10, [0.01, 1000], 'Mean units demanded a day, one at a time and at random.'),
  reorder_point: int(35, [0, 1_000_000], 'Order when stock, plus units on order, less backorders, falls to this.'),
  order_quantity: int(100, [1, 1_000_000], 'Units in each order.'),
  lead_time_days: float(3, [0, 365], 'Mean days from an order to its delivery.'),
  lead_time_spread_days: float(0, [0, 365], 'A delivery comes up to this many days early or late, uniformly.'),
  order_cost: float(50, [0, 1_000_000], 'The fixed cost of placing an order.'),
  holding_cost_per_unit_day: float(0.1, [0, 1_000_000], 'The cost of keeping one unit in stock for a day.'),
  backorder_cost_per_unit_day: float(2, [0, 1_000_000], 'The cost of one unit of demand waiting for a day.'),
  warm_up_days: int(30, [0, 3650], 'Days to simulate before measuring begins.'),
  run_length_days: int(365, [1, 36_500], 'Days to measure, after the warm-up.'),
};

export const inventory: Model<keyof typeof parameters> = {
  name: 'inventory',
  title: 'Reorder-point inventory',
  description:
    'The stock of one item, for questions of when and how much to order. Demand is Poisson. Whenever the inventory ' +
    'position falls to the reorder point, a fixed quantity is ordered, and arrives after the lead time. Demand that ' +
    'finds no stock waits as a backorder, and is never lost. Stock starts at the reorder point plus one order.',
  parameters,
  results: {
    fill_rate_percent: 'Percentage of demand that was met from stock at once.',
    mean_on_hand_units: 'Units in stock, averaged over time.',
    mean_backordered_units: 'Units of demand waiting, averaged over time.',
    orders_per_day: 'Orders placed a day.',
    cost_per_day: 'The cost of ordering, holding and backorders together, a day.',
  },

  check: (values) => outOfOrder(values, ['lead_time_spread_days', 'lead_time_days']),

  run(values, simulation) {
    const { lead_time_days: lead, lead_time_spread_days: spread, order_quantity: quantity } = values;
    const gap = simulation.stream('demand').exponential(1 / values.demand_per_day);
    const leadTime = simulation.stream('lead times').uniform(lead - spread, lead + spread);
    const nothingYet = { demanded: 0, filled: 0, orders: 0, unitDaysHeld: 0, unitDaysOwed: 0 };
    let totals = { ...nothingYet };
    // Below zero, it counts backorders.
    let stock = values.reorder_point + quantity;
    let position = stock;
    let lastChange = 0;

    function changeStock(units: number): void {
      totals[stock > 0 ? 'unitDaysHeld' : 'unitDaysOwed'] += Math.abs(stock) * (simulation.now - lastChange);
      lastChange = simulation.now;
      stock += units;
    }

    function demand(): void {
      totals.demanded++;
      if (stock > 0) totals.filled++;
      changeStock(-1);
      if (--position <= values.reorder_point) {
        totals.orders++;
        position += quantity;
        simulation.after(leadTime(), () => changeStock(quantity));
      }
      simulation.after(gap(), demand);
    }

    simulation.after(gap(), demand);
    simulation.after(values.warm_up_days, () => {
      changeStock(0);
      totals = { ...nothingYet };
    });
    const days = values.run_length_days;
    simulation.runUntil(values.warm_up_days + days);
    changeStock(0);

    const cost =
      totals.orders * values.order_cost +
      totals.unitDaysHeld * values.holding_cost_per_unit_day +
      totals.unitDaysOwed * values.backorder_cost_per_unit_day;
    return {
      fill_rate_percent: totals.demanded ? (100 * totals.filled) / totals.demanded : null,
      mean_on_hand_units: totals.unitDaysHeld / days,
      mean_backordered_units: totals.unitDaysOwed / days,
      orders_per_day: totals.orders / days,
      cost_per_day: cost / days,
    };
  },
};
