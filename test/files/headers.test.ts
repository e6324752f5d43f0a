import { describe, expect, it } from 'vitest';
import { read, refusal } from '../support/read.js';
import { form, image } from '../support/samples.js';

const fieldsOf = async (header, options) => {
  const row = header.split(';').map(() => '1');
  return Object.values((await read(`${header}\n${row.join(';')}`, options)).fields);
};

describe('headers in other languages', () => {
  it.each([
    'Art.-Nr.;Artikelbezeichnung;VK-Preis (€);EK;Farbe;GRÖSSE;Gewicht in kg;Warengruppe;Bilder',
    'Réf.;Désignation;Prix de vente;Prix d’achat;Coloris;Taille;Poids en kg;CATEGORIE;Images',
    'Código;Nombre;PVP;Coste;Color;Talla;Peso (kg);Categoria;Imágenes',
    'Artikelnummer;Productnaam;Verkoopprijs;Inkoopprijs;Kleur;Maat;Gewicht;Categorie;Afbeelding',
    'Codice articolo;Nome;Prezzo;Costo;Colore;Taglia;Peso;Categoria;Immagine',
    'Referência;Nome do produto;Preco;Custo;Cor;Tamanho;Peso;Categorias;Imagem',
  ])('reads %s', async (header) => {
    const fields = 'productNumber name listPrice standardCost color size weight category photos';
    expect(await fieldsOf(header)).toEqual(fields.split(' '));
  });

  it('prefers an English header, and never takes a description for the name', async () => {
    expect(await fieldsOf('Bezeichnung;Item;Preis;Price;Beschreibung')).toEqual([
      null,
      'name',
      null,
      'listPrice',
      null,
    ]);
  });

  it('leaves out two columns that could each be an optional field', async () => {
    const { fields, warnings } = await read('name;price;Farbe;Couleur\nA;1;Rot;Rouge');
    expect([fields.Farbe, fields.Couleur]).toEqual([null, null]);
    expect(warnings).toMatch(/"Farbe", "Couleur".*map=Farbe:color/);
  });
});

describe('prices with and without tax', () => {
  it.each([
    'Net price',
    'Gross Price (EUR)',
    'Price incl. VAT',
    'Price (incl. 19% VAT)',
    'price_excl_tax',
    'Unit price without tax',
    'Nettopreis',
    'VK brutto',
    'Prix HT',
    'Precio sin IVA',
    'Prijs incl. btw',
    'Prezzo IVA esclusa',
  ])('reads %s when it is the only price', async (header) =>
    expect(await fieldsOf(`name;${header}`)).toEqual(['name', 'listPrice']),
  );

  it.each(['Net price;Gross price', 'Prix HT;Prix TTC', 'Price (net);Sales price incl. tax'])(
    'asks between %s, and obeys the answer',
    async (prices) => {
      await expect(fieldsOf(`name;${prices}`)).rejects.toMatchObject(
        refusal(400, 'ambiguous_columns', /map=/),
      );
      const map = [`${prices.split(';')[1]}:listPrice`];
      expect(await fieldsOf(`name;${prices}`, { map })).toEqual(['name', null, 'listPrice']);
    },
  );

  it('prefers a plain price, and tells a cost from it', async () => {
    expect(
      await fieldsOf('name;Price incl. VAT;Price;Net cost;Net weight;Net margin %;Old net price'),
    ).toEqual([...['name', null, 'listPrice', 'standardCost'], ...[null, null, null]]);
  });
});

describe('several columns for one list', () => {
  it('pairs locations and quantities by their numbers, or by their order in map', async () => {
    const stock = [
      { location: 'North', quantity: 4 },
      { location: 'South', quantity: 5 },
    ];
    const numbered = await read('name,price,Location 1,Location 2,Qty 2,Qty 1,Qty 3\nA,1,North,South,5,4,9');
    expect(numbered.values[0].inventory).toEqual(stock);
    const map = ['a:location,b:quantity,c:location,d:quantity'];
    expect((await read('name,price,a,b,c,d\nA,1,North,4,South,5', { map })).values[0].inventory).toEqual(
      stock,
    );
  });

  it.each([
    ['base_image,additional_images', 'a.png,"b.png,c.png"', []],
    ['Image 10,Image 2,Image 1,Image 3', 'c.png,b.png,a.png,', []],
    ['Additional Image URL,Image', 'b.png|c.png,a.png', []],
    ['Front,Back,Image', 'a.png|b.png,c.png,x.png', ['Front:photos,Back:photos']],
  ])('takes the photos of %s in order', async (header, cells, map) => {
    const photo = await Promise.all(
      ['a', 'b', 'c'].map(async (name, at) => ['photo', await image(at), `${name}.png`]),
    );
    const { rows } = await read(
      form(['file', Buffer.from(`name,price,${header}\nA,1,${cells}`), 'p.csv'], ...photo),
      { map },
    );
    expect(rows[0].photos.map(({ fileName }) => fileName)).toEqual(['a.png', 'b.png', 'c.png']);
  });
});

it('points at map when a column means something else', async () => {
  const { rows } = await read('Name,Price,Style\nA,1,Rustic');
  expect(rows[0].errors[0].message).toMatch(/map=Style:$/);
});
