import { Transform, Type } from 'class-transformer';
import { IsEmail, IsIn, IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
import { Message } from 'keelson/contracts';

export class AddressDto {
  @IsString() postalCode!: string;
}

export class MemberDto {
  @IsInt() id!: number;
  @IsEmail() email!: string;
  @IsIn(['basic', 'gold']) plan!: string;
  @ValidateNested() @Type(() => AddressDto) address!: AddressDto;
}

@Message('CreateMember', { route: 'POST /members', status: 201 })
export class CreateMemberDto {
  static readonly returns = MemberDto;

  @Transform(({ value }) => (typeof value === 'string' ? value.toLowerCase() : value)) @IsEmail() email!: string;
  @IsOptional() @IsIn(['basic', 'gold']) plan: string = 'basic';
  @ValidateNested() @Type(() => AddressDto) address!: AddressDto;
}

export class Members {
  readonly all: MemberDto[] = [];

  create(details: CreateMemberDto): MemberDto {
    const member = { ...details, id: this.all.length + 1 };
    this.all.push(member);
    return member;
  }
}
