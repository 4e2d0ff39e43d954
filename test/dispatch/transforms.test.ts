import { Expose, Transform, Type } from 'class-transformer';
import { IsDate, IsInt, IsString, ValidateNested } from 'class-validator';
import { createApi, Handles, Message, version, type PluginHost } from 'keelson';
import { Queue, queue } from 'keelson/queue';
import { describe, expect, it, onTestFinished } from 'vitest';
import { eventually } from '../support/eventually.js';

class Coin {
  @Expose({ name: 'face_value' })
  @Transform(({ value }) => Number(value) * 100, { toClassOnly: true })
  @IsInt()
  value!: number;
}

@Message('Pay')
class Pay {
  @Transform(({ value }) => `re: ${String(value)}`)
  @IsString()
  subject!: string;

  @Transform(({ value }) => new Date(Number(value) * 1000), { toClassOnly: true })
  @Transform(({ value }: { value: Date }) => value.getTime() / 1000, { toPlainOnly: true })
  @IsDate()
  due!: Date;

  @ValidateNested({ each: true })
  @Type(() => Coin, { discriminator: { property: 'kind', subTypes: [{ name: 'coin', value: Coin }] } })
  tenders!: Coin[];
}

const given = { subject: 'rent', due: new Date(86_400_000), tenders: [Object.assign(new Coin(), { value: 2 })] };
const onTheWire = { subject: 'rent', due: 86_400, tenders: [{ kind: 'coin', face_value: 2 }] };
const handled = { subject: 're: rent', due: given.due, tenders: [{ value: 200 }] };

function till() {
  const [messages, inputs]: [Pay[], unknown[]] = [[], []];
  @Handles(Pay)
  class PayHandler {
    handle(message: Pay): void {
      messages.push(message);
    }
  }
  let host!: PluginHost;
  function register(own: PluginHost): void {
    host = own;
    host.wrap(({ input }, next) => (inputs.push(input.body), next()));
  }
  const api = createApi({
    title: 'Till',
    versions: [version('1.0.0', { released: '2025-01-01' })],
    handlers: [PayHandler],
    plugins: [queue({ redisUrl: false }), { name: 'witness', register }],
  });
  onTestFinished(() => api.close());
  return { api, host, messages, inputs };
}

describe('@Transform on a payload from code', () => {
  it('runs once for send, whose wrappers see what a caller would have sent', async () => {
    const { api, messages, inputs } = till();
    await api.send(Pay, given);
    await api.dispatch({ message: 'Pay', payload: onTheWire });
    expect(messages).toMatchObject([handled, handled]);
    expect(inputs).toEqual([onTheWire, onTheWire]);
  });

  it('runs once for a job', async () => {
    const { host, messages } = till();
    expect((await host.toWire(Pay, given)).payload).toEqual(onTheWire);
    await host.container.resolve(Queue).enqueue(Pay, given);
    await eventually(() => expect(messages).toMatchObject([handled]));
  });
});
