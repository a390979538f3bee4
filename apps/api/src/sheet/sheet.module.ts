import { Module } from '@nestjs/common';
import { SheetColumnsController } from './columns.controller';
import { SheetCareController } from './sheet-care.controller';
import { SheetController } from './sheet.controller';

@Module({ controllers: [SheetCareController, SheetColumnsController, SheetController] })
export class SheetModule {}
