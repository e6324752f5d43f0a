import { foldAccents } from '../values/fold.js';
import type { Synonyms } from './known-fields.js';

/**
 * Headers in English, German, French, Spanish, Dutch, Italian and Portuguese, a language a line. They count only where
 * a file has none of the headers in known-fields.ts, so that adding one never changes which column is read.
 * No word for "description" is among them: an update would put it in the place of the name.
 */
const synonyms: Record<string, { aliases: string[]; hints?: string[] }> = {
  name: {
    aliases: [
      'Bezeichnung, Artikelbezeichnung, Produktbezeichnung, Artikelname, Produktname, Artikeltext, Artikeltext 1, Titel',
      "Nom, Nom du produit, Nom produit, Nom de l'article, Désignation, Libellé, Titre",
      'Nombre, Nombre del producto, Nombre producto, Nombre del artículo, Título',
      'Naam, Productnaam, Artikelnaam',
      'Nome, Nome prodotto, Nome del prodotto, Nome articolo, Titolo',
      'Nome do produto, Nome produto, Designação',
    ],
    hints: [
      'Artikel, Produkt',
      'Produit, Article',
      'Producto, Artículo',
      'Prodotto, Articolo',
      'Produto, Artigo',
    ],
  },
  productNumber: {
    aliases: [
      'Internal reference, Stock code, Article no, Article code',
      'Artikelnummer, Artikelnr, Art-Nr, Produktnummer, Interne Referenz',
      "Référence, Référence produit, Réf produit, Référence interne, UGS, Code article, Code produit, Numéro d'article",
      'Referencia, Referencia interna, Código de producto, Código del producto, Código producto, Cod producto, Código de artículo',
      'Artikelcode, Productnummer, Interne referentie',
      'Codice articolo, Codice prodotto, Cod articolo, Riferimento interno',
      'Referência, Código do produto, Código produto, Referência interna',
    ],
    hints: ['Referenz, Bestellnummer', 'Réf', 'Código', 'Referentie', 'Codice, Cod, Riferimento'],
  },
  listPrice: {
    aliases: [
      'Preis, Verkaufspreis, VK-Preis, Listenpreis, Einzelpreis, Stückpreis, Regulärer Preis',
      'Prix, Prix de vente, Prix vente, Prix unitaire, Prix public, Tarif régulier',
      'Precio, Precio de venta, Precio venta, Precio unitario, Precio normal, PVP',
      'Prijs, Verkoopprijs, Stukprijs, Reguliere prijs',
      'Prezzo, Prezzo di vendita, Prezzo vendita, Prezzo unitario, Prezzo di listino',
      'Preço, Preço de venda, Preço venda, Preço unitário, Preço normal',
    ],
    hints: ['Retail, RRP, MSRP', 'VK, UVP', 'Tarif, PV, PU', 'Adviesprijs', 'Listino'],
  },
  standardCost: {
    aliases: [
      'Einkaufspreis, EK-Preis, Einstandspreis, Kosten',
      "Prix d'achat, Prix achat, Prix de revient, Coût",
      'Coste, Costo, Precio de coste, Precio de costo, Precio de compra',
      'Inkoopprijs, Kostprijs',
      'Prezzo di acquisto, Prezzo di costo',
      'Custo, Preço de custo, Preço de compra',
    ],
    hints: ['EK'],
  },
  color: { aliases: ['Farbe', 'Couleur, Coloris', 'Kleur', 'Colore', 'Cor'] },
  size: { aliases: ['Größe', 'Taille', 'Talla, Tamaño', 'Maat', 'Taglia, Misura', 'Tamanho'] },
  weight: { aliases: ['Gewicht', 'Poids', 'Peso'] },
  category: {
    aliases: [
      'Kategorie, Kategorien, Produktkategorie',
      'Catégorie, Catégories',
      'Categoría, Categorías',
      'Categorieën',
    ],
    hints: [
      'Warengruppe, Artikelgruppe, Produktgruppe',
      'Famille',
      'Familia',
      'Productgroep, Artikelgroep',
      'Famiglia',
    ],
  },
  subcategory: {
    aliases: ['Unterkategorie', 'Sous-catégorie', 'Subcategoría', 'Subcategorie', 'Sottocategoria'],
  },
  model: { aliases: ['Modell', 'Modèle', 'Modelo', 'Modello'] },
  location: {
    aliases: [
      'Lagerort',
      'Entrepôt, Emplacement',
      'Almacén, Ubicación',
      'Magazijn, Locatie',
      'Ubicazione',
      'Armazém',
    ],
  },
  quantity: {
    aliases: [
      'Quantity on hand, Inventory quantity',
      'Bestand, Lagerbestand',
      'Quantité, Quantité en stock',
      'Cantidad, Existencias, Inventario',
      'Voorraad',
      'Quantità, Giacenza',
      'Quantidade, Estoque',
    ],
    hints: ['Menge, Anzahl', 'Qté', 'Aantal'],
  },
  photos: {
    aliases: [
      'Base image, Main image, Primary image, Featured image, Product image, Product images, Image link, Image URLs, Photo URL, Picture URL',
      'Bild, Bilder, Bild-URL, Produktbild, Hauptbild, Foto, Fotos',
      "URL de l'image, Image principale",
      'Imagen, Imágenes',
      'Afbeelding, Afbeeldingen',
      'Immagine, Immagini',
      'Imagem, Imagens',
    ],
  },
};

const withoutUmlauts: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', ß: 'ss' };

/** Headers are often typed with no accents, or in capitals, which have no ß. */
function spellingsOf(header: string): string[] {
  const withDoubleS = header.replaceAll('ß', 'ss');
  const writtenOut = header.replace(/[äöüß]/g, (letter) => withoutUmlauts[letter] ?? letter);
  return [header, withDoubleS, foldAccents(header), foldAccents(withDoubleS), writtenOut];
}

export function weakerSynonymsOf(field: string): Synonyms {
  const { aliases = [], hints = [] } = (Object.hasOwn(synonyms, field) && synonyms[field]) || {};
  const headersIn = (lines: string[]): string[] =>
    lines.flatMap((line) => line.split(', ')).flatMap(spellingsOf);
  return { aliases: headersIn(aliases), hints: headersIn(hints) };
}
