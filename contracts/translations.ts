import { Type } from 'class-transformer';
import { IsArray, IsString, ValidateNested } from 'class-validator';
import { Message } from 'keelson/contracts';

export class Translation {
  @IsString() key!: string;
  @IsString() text!: string;
}

export class Translations {
  @IsArray() @ValidateNested({ each: true }) @Type(() => Translation) translations!: Translation[];
}

@Message('GetTranslations', {
  route: 'GET /localizations/translations',
  group: 'Localizations',
  summary: "List the storefront's texts.",
})
export class GetTranslations {
  static readonly returns = Translations;
}
