import { ROLES } from '@ledgerline/domain';
import type { User } from '@ledgerline/domain';
import { addUser, createToken, LIBRARY, revokeToken } from '@ledgerline/library';
import type { Library, NewToken } from '@ledgerline/library';
import { listTokens, listUsers } from '@ledgerline/store';
import type { TokenRecord } from '@ledgerline/store';
import { Body, Controller, Delete, Get, Inject, Param, Post } from '@nestjs/common';
import { z } from 'zod';
import { CurrentUser } from '../access/access';
import { Route } from '../http/route';
import { itemsOf } from '../http/schemas';
import type { Items } from '../http/schemas';

const user = z.object({ id: z.string(), name: z.string(), role: z.enum(ROLES) }) satisfies z.ZodType<User>;
const newUser = z.strictObject({
  name: z.string(),
  password: z.string(),
  role: z.enum(ROLES).default('listener'),
});

const token = z.object({
  id: z.string(),
  userId: z.string(),
  user: z.string(),
  label: z.string().nullable(),
  createdAt: z.string(),
}) satisfies z.ZodType<TokenRecord>;
const newToken = z.strictObject({
  user: z.string().describe("The user's name"),
  label: z.string().optional(),
});

@Controller('api')
export class AccountsController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('me')
  @Route({ role: 'listener', summary: 'The user whose token this is', answers: user })
  me(@CurrentUser() caller: User): User {
    return caller;
  }

  @Get('users')
  @Route({ role: 'admin', summary: 'Every user', answers: itemsOf(user) })
  async listUsers(): Promise<Items<User>> {
    return { items: await listUsers(this.library.store) };
  }

  @Post('users')
  @Route({ role: 'admin', summary: 'Add a user', status: 201, answers: user })
  addUser(@Body({ schema: newUser }) body: z.infer<typeof newUser>): Promise<User> {
    return addUser(this.library.store, body);
  }

  @Get('tokens')
  @Route({ role: 'admin', summary: 'Every token, without its text', answers: itemsOf(token) })
  async listTokens(): Promise<Items<TokenRecord>> {
    return { items: await listTokens(this.library.store) };
  }

  @Post('tokens')
  @Route({
    role: 'admin',
    summary: 'Create a bearer token, which is shown only this once',
    status: 201,
    answers: token.extend({ token: z.string() }),
  })
  createToken(@Body({ schema: newToken }) body: z.infer<typeof newToken>): Promise<NewToken> {
    return createToken(this.library.store, body.user, body.label);
  }

  @Delete('tokens/:id')
  @Route({ role: 'admin', summary: 'Revoke a token', status: 204 })
  async revokeToken(@Param('id', { schema: z.string() }) id: string): Promise<void> {
    await revokeToken(this.library.store, id);
  }
}
