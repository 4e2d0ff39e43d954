import { change, createApi, Handles, version, type Api } from 'keelson';
import { CatDto, CreateCatDto } from './cats.dto';
import { CatsService } from './cats.service';

@Handles(CreateCatDto)
class CreateCatHandler {
  constructor(private readonly service: CatsService) {}

  handle(details: CreateCatDto): CatDto {
    return this.service.save(details);
  }
}

export function catsApi(service: CatsService): Api {
  return createApi({
    title: 'Cats',
    versions: [
      version('1.0.0', { released: '2025-01-01' }),
      version('2.0.0', { released: '2025-06-01' }, [
        change([CreateCatDto, CatDto], 'It is a number of years.').renamed('years', 'age'),
      ]),
    ],
    handlers: [CreateCatHandler],
    services: (container) => void container.register(CatsService, { value: service }),
  });
}
