import { plainToInstance } from 'class-transformer';
import { validate } from 'class-validator';
import express from 'express';
import { change, createApi, Handles, version } from 'keelson';
import { AddressDto, CreateMemberDto, Members, type MemberDto } from './members.js';

const members = new Members();

@Handles(CreateMemberDto)
class CreateMemberHandler {
  handle(details: CreateMemberDto): MemberDto {
    return members.create(details);
  }
}

export const api = createApi({
  title: 'Club',
  versions: [
    version('1.0.0', { released: '2025-01-01' }),
    version('2.0.0', { released: '2025-06-01' }, [
      change(AddressDto, 'Not every postal code is a ZIP code.').renamed('zip', 'postalCode'),
    ]),
  ],
  handlers: [CreateMemberHandler],
});

export const app = express();
app.use(api.router);
app.use(express.json());

app.get('/members', (_request, response) => void response.json(members.all));

app.post('/members/preview', async (request, response) => {
  const details = plainToInstance(CreateMemberDto, request.body);
  const errors = await validate(details);
  response.status(errors.length > 0 ? 422 : 200).json(errors.length > 0 ? errors.map((one) => one.property) : details);
});
