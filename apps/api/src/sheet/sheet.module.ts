import { Module } from '@nestjs/common';
import { SheetCareController } from './sheet-care.controller';
import { SheetController } from './sheet.controller';

@Module({ controllers: [SheetCareController, SheetController] })
export class SheetModule {}
