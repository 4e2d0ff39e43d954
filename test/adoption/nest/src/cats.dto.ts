import { IsInt, IsOptional, IsString, Min } from 'class-validator';
import { Message } from 'keelson/contracts';

export class CatDto {
  @IsInt() id!: number;
  @IsString() name!: string;
  @IsOptional() @IsInt() @Min(0) age?: number;
}

@Message('CreateCat', { route: 'POST /cats', status: 201 })
export class CreateCatDto {
  static readonly returns = CatDto;

  @IsString() name!: string;
  @IsOptional() @IsInt() @Min(0) age?: number;
}
