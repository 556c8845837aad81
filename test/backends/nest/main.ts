import 'reflect-metadata'
import { randomUUID } from 'node:crypto'
import {
  Body,
  Controller,
  Delete,
  Get,
  HttpCode,
  Inject,
  Injectable,
  Module,
  NotFoundException,
  Param,
  Patch,
  Post,
  Query,
  Req,
  UnauthorizedException,
  UploadedFile,
  UseGuards,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
import { JwtModule, JwtService } from '@nestjs/jwt'
import { FileInterceptor } from '@nestjs/platform-express'
import {
  ApiBearerAuth,
  ApiConsumes,
  ApiCreatedResponse,
  ApiOkResponse,
  ApiProperty,
  ApiPropertyOptional,
  DocumentBuilder,
  PartialType,
  SwaggerModule,
} from '@nestjs/swagger'
import { Type } from 'class-transformer'
import { IsInt, IsOptional, IsString, Min, NotEquals } from 'class-validator'

class CreatePetDto {
  @ApiProperty()
  @IsString()
  @NotEquals('Reserved', { message: '$property is reserved' })
  name: string
  @ApiPropertyOptional({ type: Number, nullable: true }) @IsOptional() @IsInt() @Min(0) age?: number
}

class UpdatePetDto extends PartialType(CreatePetDto) {}

class Pet extends CreatePetDto {
  @ApiProperty() id: number
}

class PageQuery {
  @ApiPropertyOptional({ type: Number, default: 1 }) @Type(() => Number) @IsInt() page = 1
  @ApiPropertyOptional({ type: Number, default: 10 }) @Type(() => Number) @IsInt() take = 10
}

class PageMeta {
  @ApiProperty() page: number
  @ApiProperty() itemCount: number
  @ApiProperty() pageCount: number
}

class PetPage {
  @ApiProperty({ type: [Pet] }) data: Pet[]
  @ApiProperty() meta: PageMeta
}

class CreatePhotoDto {
  @ApiProperty() @IsString() caption: string
  @ApiProperty({ type: 'string', format: 'binary' }) file: unknown
}

class SignInDto {
  @ApiProperty() @IsString() username: string
  @ApiProperty() @IsString() password: string
}

class TokenDto {
  @ApiProperty() access_token: string
}

class Profile {
  @ApiProperty() username: string
}

@Injectable()
class SignedIn {
  @Inject(JwtService) jwt: JwtService

  async canActivate(context) {
    const request = context.switchToHttp().getRequest()
    const token = /^Bearer (.+)/.exec(request.headers.authorization)?.[1]
    request.user = await this.jwt.verifyAsync(token).catch(() => {
      throw new UnauthorizedException()
    })
    return true
  }
}

let lastId = 25
const pets = new Map<number, Pet>()
for (let id = 1; id <= lastId; id++) pets.set(id, { id, name: `Pet ${id}`, age: 1 })
const photos = []

@Controller('auth')
class AuthController {
  @Inject(JwtService) jwt: JwtService

  @Post('login')
  @ApiCreatedResponse({ type: TokenDto })
  async signIn(@Body() { username, password }: SignInDto) {
    if (username !== 'ada' || password !== 'test-password') throw new UnauthorizedException()
    return { access_token: await this.jwt.signAsync({ username }) }
  }

  @Get('profile')
  @ApiBearerAuth()
  @UseGuards(SignedIn)
  @ApiOkResponse({ type: Profile })
  profile(@Req() { user }) {
    return { username: user.username }
  }
}

@Controller('pets')
@ApiBearerAuth()
@UseGuards(SignedIn)
class PetsController {
  @Get()
  @ApiOkResponse({ type: PetPage })
  findAll(@Query() { page, take }: PageQuery) {
    const data = [...pets.values()].slice((page - 1) * take, page * take)
    return { data, meta: { page, itemCount: pets.size, pageCount: Math.ceil(pets.size / take) } }
  }

  @Post()
  @ApiCreatedResponse({ type: Pet })
  create(@Body() pet: CreatePetDto) {
    return pets.set(++lastId, { ...pet, id: lastId }).get(lastId)
  }

  @Get(':id')
  @ApiOkResponse({ type: Pet })
  findOne(@Param('id') id: string) {
    if (!pets.has(+id)) throw new NotFoundException()
    return pets.get(+id)
  }

  @Patch(':id')
  @ApiOkResponse({ type: Pet })
  update(@Param('id') id: string, @Body() changes: UpdatePetDto) {
    return Object.assign(this.findOne(id), changes)
  }

  @Delete(':id')
  @HttpCode(204)
  remove(@Param('id') id: string) {
    pets.delete(+id)
  }
}

// As many apps do, it leaves its replies undescribed.
@Controller('photos')
@ApiBearerAuth()
@UseGuards(SignedIn)
class PhotosController {
  @Get()
  findAll() {
    return photos
  }

  @Post()
  @ApiConsumes('multipart/form-data')
  @UseInterceptors(FileInterceptor('file'))
  create(@Body() { caption }: CreatePhotoDto, @UploadedFile() { size }) {
    photos.push({ id: ++lastId, caption, size })
    return photos.at(-1)
  }
}

@Module({
  imports: [JwtModule.register({ secret: randomUUID(), signOptions: { expiresIn: '1h' } })],
  controllers: [AuthController, PetsController, PhotosController],
})
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- how NestJS declares a module
class AppModule {}

const app = await NestFactory.create(AppModule, { logger: ['error'] })
app.setGlobalPrefix('api')
app.enableCors({ origin: process.env.APP_ORIGINS.split(' ') })
app.useGlobalPipes(
  new ValidationPipe({ transform: true, whitelist: true, forbidNonWhitelisted: true }),
)
const document = SwaggerModule.createDocument(app, new DocumentBuilder().addBearerAuth().build())
SwaggerModule.setup('docs', app, document, { jsonDocumentUrl: 'openapi.json' })
await app.listen(0, '127.0.0.1')
console.log(`Listening at ${await app.getUrl()}/`)
