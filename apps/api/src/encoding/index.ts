import type { Type } from '@nestjs/common';

export const ENCODING_CONTROLLERS: Type[] = [];
