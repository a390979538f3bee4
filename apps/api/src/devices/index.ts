import type { Type } from '@nestjs/common';
import { DevicesController } from './devices.controller';

export const DEVICES_CONTROLLERS: Type[] = [DevicesController];
