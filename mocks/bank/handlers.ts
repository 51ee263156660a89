import type { Handlers, Output, Request } from './bank.d.ts';
import customers from './customers.csv';

type Customer = (typeof customers)[number];
type Bank = Handlers<{ transfers: Output.Booking[] }>;

const cents = (amount: string | number | bigint) => Math.round(Number(amount) * 100);

function logIn({ wsse }: Request): Customer {
  const customer = customers.find(({ login }) => login === wsse?.username);
  if (customer && wsse?.check(customer.password)) return customer;
  throw fault({ code: 'wsse:FailedAuthentication', reason: 'Wrong login or password' });
}

function balanceOf({ account, openingBalance }: Customer, transfers: Output.Booking[]): string {
  let balance = cents(openingBalance);
  for (const { from, to, amount } of transfers) {
    if (from === account) balance -= cents(amount);
    if (to === account) balance += cents(amount);
  }
  return (balance / 100).toFixed(2);
}

export const GetBalance: Bank['GetBalance'] = (req, { state }) => {
  const customer = logIn(req);
  return { account: customer.account, owner: customer.name, balance: balanceOf(customer, state.transfers) };
};

export const Transfer: Bank['Transfer'] = (req, { state, vars }) => {
  const customer = logIn(req);
  const { to, amount, notifyUrl } = req.input;
  if (!customers.some(({ account }) => account === to))
    return fault({ code: 'Client', name: 'UnknownAccount', detail: { account: to } });
  const balance = balanceOf(customer, state.transfers);
  if (cents(amount) > cents(balance))
    return fault({ code: 'Client', name: 'InsufficientFunds', detail: { balance } });

  const id = state.transfers.length + 1;
  const transfer = { id, from: customer.account, to, amount, bookedAt: new Date().toISOString() };
  state.transfers.push(transfer);
  if (!notifyUrl) return { transfer };

  const body = JSON.stringify(transfer);
  const signature = crypto.hmac('sha256', vars.signingKey, body);
  const headers = { 'content-type': 'application/json', 'x-signature': signature };
  return reply({ body: { transfer }, callbacks: [{ url: notifyUrl, headers, body, delay: '100ms' }] });
};

export const ListTransfers: Bank['ListTransfers'] = (req, { state }) => {
  const { account } = logIn(req);
  const { offset = 0, limit = 20 } = req.input;
  const own = state.transfers.filter(({ from, to }) => from === account || to === account);
  const end = offset + limit;
  return { transfer: own.slice(offset, end), nextOffset: end < own.length ? end : undefined };
};
