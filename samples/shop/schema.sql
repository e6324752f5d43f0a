-- A small shop on SQLite. Nothing in it was made for catalog-ingest.

CREATE TABLE brands (
  id INTEGER PRIMARY KEY,
  name VARCHAR(60) NOT NULL COLLATE NOCASE UNIQUE
);

CREATE TABLE categories (
  id INTEGER PRIMARY KEY,
  parent_id INTEGER REFERENCES categories (id),
  name VARCHAR(60) NOT NULL COLLATE NOCASE,
  UNIQUE (parent_id, name)
);

CREATE TABLE products (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  sku VARCHAR(20) NOT NULL COLLATE NOCASE UNIQUE,
  title VARCHAR(120) NOT NULL,
  slug VARCHAR(120) NOT NULL,
  price DECIMAL(8, 2) NOT NULL CONSTRAINT price_not_negative CHECK (price >= 0),
  brand_id INTEGER REFERENCES brands (id),
  category_id INTEGER REFERENCES categories (id),
  updated_at DATETIME NOT NULL
);

CREATE TABLE product_images (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  product_id INTEGER NOT NULL REFERENCES products (id),
  position INTEGER NOT NULL,
  file_name VARCHAR(100) NOT NULL,
  content BLOB NOT NULL
);
CREATE INDEX product_images_by_product ON product_images (product_id);

CREATE TABLE tags (
  id INTEGER PRIMARY KEY,
  name VARCHAR(30) NOT NULL COLLATE NOCASE UNIQUE
);

CREATE TABLE product_tags (
  product_id INTEGER NOT NULL REFERENCES products (id),
  tag_id INTEGER NOT NULL REFERENCES tags (id),
  PRIMARY KEY (product_id, tag_id)
);

CREATE TABLE warehouses (
  id INTEGER PRIMARY KEY,
  name VARCHAR(60) NOT NULL COLLATE NOCASE UNIQUE,
  city VARCHAR(60) NOT NULL
);

CREATE TABLE stock (
  id INTEGER PRIMARY KEY,
  product_id INTEGER NOT NULL REFERENCES products (id),
  warehouse_id INTEGER NOT NULL REFERENCES warehouses (id),
  quantity INTEGER NOT NULL,
  UNIQUE (product_id, warehouse_id)
);

-- The shop is in use, so new IDs do not start at 1.
INSERT INTO warehouses (id, name, city) VALUES (1, 'Shop Floor', 'Utrecht'), (2, 'Depot', 'Zwolle');
INSERT INTO brands (id, name) VALUES (1, 'Larkfield');
INSERT INTO categories (id, parent_id, name) VALUES (1, NULL, 'Accessories'), (2, 1, 'Pumps');
INSERT INTO products (id, sku, title, slug, price, brand_id, category_id, updated_at)
VALUES (100, 'PU-200', 'Frame Pump', 'frame-pump', 24.90, 1, 2, '2026-01-05 09:30:00');
