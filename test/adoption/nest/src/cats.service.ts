import { Injectable } from '@nestjs/common';
import type { CatDto, CreateCatDto } from './cats.dto';

@Injectable()
export class CatsService {
  readonly cats: CatDto[] = [];

  save(details: CreateCatDto, id = this.cats.length + 1): CatDto {
    return (this.cats[id - 1] = { ...details, id });
  }
}
