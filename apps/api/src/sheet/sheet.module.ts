import { Module } from '@nestjs/common';
import { SheetColumnsController } from './columns.controller';
import { HeldController } from './held.controller';
import { SheetCareController } from './sheet-care.controller';
import { SheetController } from './sheet.controller';

@Module({ controllers: [HeldController, SheetCareController, SheetColumnsController, SheetController] })
export class SheetModule {}
