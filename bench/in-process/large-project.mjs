import { Type } from 'class-transformer';
import * as v from 'class-validator';
import { change, Message, version } from 'keelson';
import { decorate } from '../decorate.mjs';
import { handlerFor } from './handler-for.mjs';
import { releaseDay } from './release-day.mjs';

const text = (max) => [v.IsString(), v.Length(1, max)];
const optional = (rules) => [v.IsOptional(), ...rules];
const one = (model) => [v.ValidateNested(), Type(() => model)];
const many = (model) => [v.IsArray(), v.ArrayMaxSize(100), v.ValidateNested({ each: true }), Type(() => model)];
const instant = [v.IsDate(), Type(() => Date)];

const Address = decorate('Address', {
  street: text(200),
  city: text(100),
  postalCode: text(20),
  country: [v.IsISO31661Alpha2()],
});
const Money = decorate('Money', { cents: [v.IsInt(), v.Min(0)], currency: [v.IsIn(['USD', 'EUR', 'GBP'])] });
const Contact = decorate('Contact', { email: [v.IsEmail()], phone: optional(text(30)), address: one(Address) });
const shared = [
  [Address, 'postalCode'],
  [Money, 'cents'],
  [Contact, 'email'],
];

/**
 * The versions and handlers of an api with five messages to each resource. Every version renames a field in a model
 * that all resources hold, and makes five changes to each of two resources.
 */
export function largeProject({ messages, versions: count }) {
  const resources = Array.from({ length: messages / 5 }, (_, index) => resource(`Thing${index}`));
  const versions = Array.from({ length: count }, (_, index) => {
    const dates = { released: releaseDay(index) };
    if (index === 0) return version('1.0.0', dates);
    const [model, field] = shared[(index - 1) % shared.length];
    const next = index + shared.length;
    return version(`${index + 1}.0.0`, dates, [
      change(model, 'A better name.').renamed(`${field}${index}`, next < count ? `${field}${next}` : field),
      ...resources.slice(2 * index, 2 * index + 2).flatMap(({ changes }) => changes()),
    ]);
  });
  return { versions, handlers: resources.flatMap(({ handlers }) => handlers) };
}

function resource(name) {
  const Item = decorate(`${name}Item`, { sku: text(64), quantity: [v.IsInt(), v.Min(1)], price: one(Money) });
  const id = { id: text(64) };
  const fields = {
    title: text(100),
    description: optional(text(2000)),
    status: [v.IsIn(['draft', 'active', 'archived'])],
    isPublic: [v.IsBoolean()],
    tags: optional([v.IsArray(), v.IsString({ each: true })]),
    dueAt: optional(instant),
    owner: one(Contact),
    budget: one(Money),
    items: many(Item),
  };
  const Model = decorate(name, { ...id, ...fields, createdAt: instant });
  const Page = decorate(`${name}Page`, { results: many(Model), next: optional(text(64)) });
  const paging = { limit: optional([v.IsInt(), v.Min(1), v.Max(100)]), after: optional(text(64)) };

  const records = new Map();
  const save = (request) => records.set(request.id, { ...request, createdAt: new Date(0) }).get(request.id);
  const handlers = [];
  const message = (verb, route, own, returns, answer) => {
    const model = Object.assign(decorate(verb + name, own), returns && { returns });
    Message(verb + name, { route })(model);
    handlers.push(handlerFor(model, answer));
    return model;
  };
  const path = `/${name.toLowerCase()}`;
  const Create = message('Create', `POST ${path}`, fields, Model, (request) => save({ ...request, id: 'first' }));
  const Update = message('Update', `PUT ${path}/{id}`, { ...id, ...fields }, Model, save);
  const Delete = message('Delete', `DELETE ${path}/{id}`, id, undefined, (request) => void records.delete(request.id));
  message('Get', `GET ${path}/{id}`, id, Model, (request) => records.get(request.id));
  message('List', `GET ${path}`, paging, Page, () => ({ results: [...records.values()] }));

  const all = [Model, Create, Update];
  const changes = () => [
    change(all, 'A better name.').renamed('label', 'title'),
    change(all, 'It can be public.').added('isPublic', { default: false }),
    change(all, 'It can be archived.').valueAdded('status', 'archived', { olderSee: 'draft' }),
    change(Item, 'A quantity is a number.').replaced(decorate(`${name}Count`, { count: text(9) }), ['quantity'], {
      up: ({ count }) => ({ quantity: Number(count) }),
      down: ({ quantity }) => ({ count: String(quantity) }),
    }),
    change(Delete, 'It can be deleted.').introduced(),
  ];
  return { handlers, changes };
}
