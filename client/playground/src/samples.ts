import type { Connector, Outline, Scene, Shape } from '@elbow/client';
import { POLYGONS } from './model/polygons.js';

/** Makes shapes of one kind and size, given their centres. */
function kind(width: number, height: number, outline?: Outline) {
  return (id: string, x: number, y: number): Shape => ({
    id,
    x: x - width / 2,
    y: y - height / 2,
    width,
    height,
    outline,
  });
}

function arrow(from: string, to: string, label?: string): Connector {
  const labels = label ? [{ width: Math.round(16 + 6.4 * label.length), height: 20 }] : undefined;
  return { id: label ?? `${from} → ${to}`, source: { shape: from }, target: { shape: to }, labels };
}

export function flowchart(): Scene {
  const step = kind(132, 56);
  const choice = kind(136, 88, 'OUTLINE_DIAMOND');
  const terminal = kind(128, 56, 'OUTLINE_ELLIPSE');
  return {
    shapes: [
      terminal('Order placed', 0, 0),
      step('Check stock', 210, 0),
      choice('In stock?', 430, 0),
      step('Back-order', 680, 0),
      step('Email the buyer', 900, 250),
      step('Charge card', 430, 170),
      choice('Paid?', 430, 330),
      step('Ask for another card', 190, 330),
      step('Fraud review', 680, 250),
      terminal('Cancelled', 0, 590),
      step('Pick and pack', 430, 500),
      step('Ship', 680, 500),
      terminal('Delivered', 900, 590),
    ],
    connectors: [
      arrow('Order placed', 'Check stock'),
      arrow('Check stock', 'In stock?'),
      arrow('In stock?', 'Back-order', 'no'),
      arrow('In stock?', 'Charge card', 'yes'),
      arrow('Back-order', 'Check stock', 'restocked'),
      arrow('Back-order', 'Email the buyer'),
      arrow('Charge card', 'Paid?'),
      arrow('Paid?', 'Ask for another card', 'declined'),
      arrow('Paid?', 'Fraud review', 'flagged'),
      arrow('Paid?', 'Pick and pack', 'approved'),
      arrow('Ask for another card', 'Charge card'),
      arrow('Ask for another card', 'Cancelled', 'gave up'),
      arrow('Order placed', 'Cancelled', 'withdrawn'),
      arrow('Fraud review', 'Charge card', 'cleared'),
      arrow('Fraud review', 'Email the buyer'),
      arrow('Pick and pack', 'Ship'),
      arrow('Ship', 'Email the buyer', 'tracking'),
      arrow('Ship', 'Delivered'),
    ],
    options: { margin: 20, spacing: 16, cornerRadius: 10, lineJumps: true },
  };
}

export function stateMachine(): Scene {
  const state = kind(116, 60);
  const marker = kind(64, 64, 'OUTLINE_ELLIPSE');
  return {
    shapes: [
      marker('Start', -40, -40),
      state('Offline', -40, 130),
      state('Backing off', -40, 470),
      kind(780, 600)('Online', 530, 280),
      state('Handshake', 250, 130),
      state('Signing in', 470, 40),
      state('Expired', 800, 40),
      kind(540, 320)('Editing', 610, 380),
      state('In sync', 470, 310),
      state('Sending', 760, 310),
      state('Merging', 615, 480),
      state('Read only', 235, 400),
    ],
    connectors: [
      arrow('Start', 'Offline'),
      arrow('Offline', 'Handshake', 'connect'),
      arrow('Handshake', 'Signing in', 'hello'),
      arrow('Signing in', 'In sync', 'editor'),
      arrow('Signing in', 'Read only', 'viewer'),
      arrow('In sync', 'Sending', 'edit'),
      arrow('Sending', 'In sync', 'ack'),
      arrow('Sending', 'Sending'),
      arrow('Sending', 'Merging', 'conflict'),
      arrow('Merging', 'In sync', 'merged'),
      arrow('Editing', 'Expired', 'timeout'),
      arrow('Expired', 'Signing in', 'renew'),
      arrow('Online', 'Backing off', 'dropped'),
      arrow('Backing off', 'Offline', 'wait'),
    ],
    options: { style: 'STYLE_OCTILINEAR', margin: 20, spacing: 24, cornerRadius: 8 },
  };
}

const SERVICES = `Search Billing Orders Stock Email Reviews Pricing Tax Fraud Ledger Returns Carts
  Users Login Images Chat Alerts Reports Export Audit Coupons Maps Labels Feeds`.split(/\s+/);

export function hub(): Scene {
  const [service, store] = [kind(84, 40), kind(84, 44, 'OUTLINE_ELLIPSE')];
  const spokes = SERVICES.map((name, i) => {
    const angle = (2 * Math.PI * (i + 0.5)) / SERVICES.length;
    // Between an ellipse and a box, which spreads the spokes evenly.
    const ring = (v: number) => Math.sign(v) * Math.abs(v) ** 0.9;
    return (i % 4 === 1 ? store : service)(
      name,
      Math.round(470 * ring(Math.cos(angle))),
      Math.round(320 * ring(Math.sin(angle))),
    );
  });
  return {
    shapes: [kind(200, 140)('Event bus', 0, 0), ...spokes],
    connectors: SERVICES.map((name, i) =>
      i % 4 === 1 ? arrow(name, 'Event bus') : arrow('Event bus', name),
    ),
    options: { spacing: 14, cornerRadius: 10 },
  };
}

export function orgChart(): Scene {
  const post = kind(112, 48);
  const teams = {
    Engineering: ['Platform', 'Mobile', 'Quality'],
    Product: ['Design', 'Research'],
    Finance: ['Payroll', 'Buying'],
  };
  const shapes: Shape[] = [];
  const connectors: Connector[] = [];
  let column = 0;
  for (const [head, members] of Object.entries(teams)) {
    shapes.push(post(head, 136 * (column + (members.length - 1) / 2), 150));
    connectors.push(arrow('Director', head));
    for (const member of members) {
      shapes.push(post(member, 136 * column++, 300));
      connectors.push(arrow(head, member));
    }
  }
  return {
    shapes: [post('Director', 476, 0), ...shapes],
    connectors,
    options: { shareTrunks: true, cornerRadius: 8 },
  };
}

/** Polygons, ports, ends on connectors, sized heads and labels beside their lines. */
export function joints(): Scene {
  const box = kind(128, 56);
  const polygon = (form: keyof typeof POLYGONS, id: string, x: number, y: number): Shape => ({
    ...kind(148, form === 'Triangle' ? 110 : 64, 'OUTLINE_POLYGON')(id, x, y),
    polygon: POLYGONS[form],
  });
  const beside = (connector: Connector): Connector => ({
    ...connector,
    labels: connector.labels?.map((label) => ({ ...label, side: 'LABEL_SIDE_EITHER' })),
  });
  const row = (y: number) => ({
    shape: 'Orders',
    ports: [0, 1].map((x) => ({ anchor: { x, y } })),
  });
  return {
    shapes: [
      polygon('Parallelogram', 'Form', 0, 0),
      polygon('Hexagon', 'Validate', 320, 0),
      polygon('Chevron', 'Submit', 720, 0),
      polygon('Triangle', 'Alert', 0, 200),
      box('Audit note', 500, -140),
      kind(150, 150)('Orders', 420, 290),
      box('Customers', 100, 400),
      box('Invoices', 760, 380),
    ],
    connectors: [
      beside(arrow('Form', 'Validate', 'send')),
      {
        id: 'Validate → Submit',
        source: { shape: 'Validate' },
        target: { shape: 'Submit', headSize: 16 },
      },
      beside(arrow('Validate', 'Alert', 'faulty')),
      { id: 'Note', source: { shape: 'Audit note' }, target: { connector: 'Validate → Submit' } },
      { id: 'Submit → Orders', source: { shape: 'Submit' }, target: row(0.2) },
      { id: 'Orders → Customers', source: row(0.5), target: { shape: 'Customers' } },
      { id: 'Orders → Invoices', source: row(0.8), target: { shape: 'Invoices' } },
    ],
    options: { margin: 20, spacing: 16, cornerRadius: 8 },
  };
}

/** Returns a function that picks a whole number below its argument, the same way every time. */
export function seededPicker(seed: number): (count: number) => number {
  return (count) => (seed = (seed * 48271) % 2147483647) % count;
}

/** `side` by `side` scattered shapes, each joined to a neighbour, and one in five to another nearby. */
export function largeCanvas(side: number): Scene {
  const pick = seededPicker(1);
  const name = (column: number, row: number) => `#${row * side + column + 1}`;
  // Steps that would leave the canvas turn back.
  const stepFrom = (from: number, by: number) =>
    from + by >= 0 && from + by < side ? from + by : from - by;
  const shapes: Shape[] = [];
  const connectors = new Map<string, Connector>();
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const outline = (['OUTLINE_ELLIPSE', 'OUTLINE_DIAMOND'] as const)[pick(7)];
      const make = outline ? kind(100, 64, outline) : kind(80 + 2 * pick(25), 44 + 2 * pick(12));
      shapes.push(make(name(column, row), 230 * column + pick(60), 170 * row + pick(50)));
      for (const reach of pick(5) ? [1] : [1, 2]) {
        const [across, down] = pick(2) ? [reach, pick(3) - 1] : [pick(3) - 1, reach];
        const connector = arrow(
          name(column, row),
          name(stepFrom(column, across), stepFrom(row, down)),
        );
        connectors.set(connector.id, connector);
      }
    }
  }
  return { shapes, connectors: [...connectors.values()], options: { cornerRadius: 10 } };
}
