function spellingsOf(words: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(words).flatMap(([code, list]) => list.split(' ').map((word) => [word, code])),
  );
}

export const weightUnits = spellingsOf({
  KG: 'kg kgs kilo kilos kilogram kilograms',
  G: 'g gr gram grams',
  MG: 'mg milligram milligrams',
  LB: 'lb lbs pound pounds',
  OZ: 'oz ounce ounces',
});

export const sizeUnits = spellingsOf({
  CM: 'cm centimeter centimeters centimetre centimetres',
  MM: 'mm millimeter millimeters millimetre millimetres',
  M: 'm meter meters metre metres',
  IN: 'in inch inches',
  L: 'l liter liters litre litres',
  ML: 'ml milliliter milliliters millilitre millilitres',
  EA: 'ea each',
});
