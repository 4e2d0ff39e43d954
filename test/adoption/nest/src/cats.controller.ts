import { Body, Controller, Get, Param, ParseIntPipe, Put } from '@nestjs/common';
import { CreateCatDto, type CatDto } from './cats.dto';
import { CatsService } from './cats.service';

@Controller('cats')
export class CatsController {
  constructor(private readonly service: CatsService) {}

  @Get()
  list(): CatDto[] {
    return this.service.cats;
  }

  @Put(':id')
  replace(@Param('id', ParseIntPipe) id: number, @Body() details: CreateCatDto): CatDto {
    return this.service.save(details, id);
  }
}
