import { Terms } from './words.js';

/** What people call things in their schemas. Keys and types come first, and these settle what they leave open. */

export const productWords = new Terms(
  'product item article prod produkt artikel produit producto articulo produto prodotto articolo',
);
export const keyWords = new Terms('id key fk pk sk no nr num number code cod ref uuid guid');

export const nameWords = new Terms(`name title displayname nom nombre nome naam navn namn nimi nazwa název név
  bezeichnung titel titre título titolo libellé désignation denominación наименование название 名称 名前 商品名`);
/** A column that ends in "name" with one of these does not name its row. */
export const partialNameWords = new Terms(
  'first last middle given family sur file contact meta seo image photo host',
);
export const labelWords = new Terms('label caption value text code');

export const remarkWords =
  new Terms(`description desc summary comment note remark keyword meta seo alt caption
  subtitle excerpt body beschreibung bemerkung descripción descrição descrizione omschrijving opis`);
export const slugWords = new Terms('slug handle permalink urlkey linkrewrite');
export const guidWords = new Terms('guid uuid rowguid');
export const positionWords =
  new Terms(`position pos sort sortorder displayorder order ordering ordinal rank sequence
  seq sortierung reihenfolge orden ordre ordem volgorde`);
export const primaryWords = new Terms('primary main default cover principal haupt');
export const visibleWords = new Terms('active published enabled visible status aktiv actif activo estado');
export const nestedSetWords = new Terms('lft rgt rght nleft nright depth level');
export const parentWords = new Terms('parent padre pai ober eltern');
export const languageWords = new Terms('language lang locale culture sprache langue idioma');

export const createdWords =
  new Terms(`created create creation added add inserted insert entered erstellt angelegt
  créé creado creación criado`);
export const modifiedWords =
  new Terms(`modified updated update upd changed edited lastmod modification geändert
  aktualisiert modifié modificado actualizado`);
export const startWords = new Terms('start from since available');
export const timeWords = new Terms('at on date time datetime timestamp when utc am datum fecha');
export const actorWords = new Terms('by user von par por');

export const photoWords = new Terms(`photo image img picture pic thumbnail thumb foto bild bilder
  imagen imagenes imagem immagine afbeelding zdjęcie`);
export const galleryWords = new Terms('media gallery');
export const thumbnailWords = new Terms('thumbnail thumb small');
export const linkWords = new Terms('url uri src link path href pfad ruta chemin');
export const fileWords = new Terms('file filename datei dateiname fichier archivo');
export const mimeWords = new Terms('mime mimetype contenttype mediatype');
/** Beside a word for a photo, these say that the column holds something else. */
export const aboutPhotoWords = new Terms(`alt title caption description credit text width height size id ids
  type format hash count position style color status`);

export const stockWords = new Terms(
  'stock inventory inventories holding bestand bestände lagerbestand inventario existencia estoque voorraad giacenza',
);
export const locationWords = new Terms(`location warehouse store shop depot branch site lager filiale standort
  entrepôt magasin almacén almacenes tienda bodega loja magazzino magazijn`);
export const quantityWords = new Terms(
  'quantity qty onhand instock stock menge bestand anzahl quantité cantidad quantidade quantità aantal',
);

/** Tables that record what happened. Their rows refer to a product, and are no part of it. */
export const eventWords =
  new Terms(`order invoice cart basket wishlist review rating comment history log audit
  archive transaction movement sale purchase rental payment shipment return reservation booking favorite favourite
  fact viewed report bestellung bestellposition auftrag rechnung warenkorb bewertung commande facture panier avis
  pedido venta venda factura carrito ordine ordini bestelling`);
export const peopleWords = new Terms(
  'user customer client employee staff person people member account kunde kunden benutzer cliente usuario',
);
export const translationWords = new Terms('translation lang i18n locale localized description übersetzung');

/** `entity_id` beside `entity_type` refers to a row of any table. */
export const anythingWords = new Terms('entity object record resource model owner subject target');
export const kindWords = new Terms('type name kind class table');
export const deletedWords = new Terms('deleted isdeleted deletedat deletedon deletedonutc gelöscht');
export const taxRateWords = new Terms(
  'taxrate vatrate vat taxpercent vatpercent mwst mwstsatz steuersatz tva iva',
);
export const packWords = new Terms(
  'quantityper qtyper unitsper itemsper piecesper packsize packquantity packqty',
);
