import type { Migration } from '../../migration.js';

/** AdventureWorks' product tables. One that exists is left exactly as it is. */
export const productionTables: Migration = {
  number: 1,
  name: 'production tables',
  sql: `
IF SCHEMA_ID('Production') IS NULL EXEC('CREATE SCHEMA Production');

IF OBJECT_ID('Production.UnitMeasure') IS NULL
BEGIN
  CREATE TABLE Production.UnitMeasure (
    UnitMeasureCode nchar(3) NOT NULL CONSTRAINT PK_UnitMeasure PRIMARY KEY,
    Name nvarchar(50) NOT NULL,
    ModifiedDate datetime NOT NULL DEFAULT GETDATE()
  );
  INSERT INTO Production.UnitMeasure (UnitMeasureCode, Name) VALUES
    (N'CM', N'Centimeter'), (N'MM', N'Millimeter'), (N'M', N'Meter'), (N'IN', N'Inch'),
    (N'G', N'Gram'), (N'KG', N'Kilogram'), (N'MG', N'Milligram'), (N'LB', N'US pound'), (N'OZ', N'Ounce'),
    (N'L', N'Liter'), (N'ML', N'Milliliter'), (N'EA', N'Each');
END;

IF OBJECT_ID('Production.ProductCategory') IS NULL
BEGIN
  CREATE TABLE Production.ProductCategory (
    ProductCategoryID int IDENTITY(1, 1) NOT NULL CONSTRAINT PK_ProductCategory PRIMARY KEY,
    Name nvarchar(50) NOT NULL,
    rowguid uniqueidentifier NOT NULL DEFAULT NEWID(),
    ModifiedDate datetime NOT NULL DEFAULT GETDATE()
  );
  CREATE UNIQUE INDEX AK_ProductCategory_Name ON Production.ProductCategory (Name);
END;

IF OBJECT_ID('Production.ProductSubcategory') IS NULL
BEGIN
  CREATE TABLE Production.ProductSubcategory (
    ProductSubcategoryID int IDENTITY(1, 1) NOT NULL CONSTRAINT PK_ProductSubcategory PRIMARY KEY,
    ProductCategoryID int NOT NULL REFERENCES Production.ProductCategory (ProductCategoryID),
    Name nvarchar(50) NOT NULL,
    rowguid uniqueidentifier NOT NULL DEFAULT NEWID(),
    ModifiedDate datetime NOT NULL DEFAULT GETDATE()
  );
  CREATE UNIQUE INDEX AK_ProductSubcategory_Name ON Production.ProductSubcategory (Name);
END;

IF OBJECT_ID('Production.ProductModel') IS NULL
BEGIN
  CREATE TABLE Production.ProductModel (
    ProductModelID int IDENTITY(1, 1) NOT NULL CONSTRAINT PK_ProductModel PRIMARY KEY,
    Name nvarchar(50) NOT NULL,
    rowguid uniqueidentifier NOT NULL DEFAULT NEWID(),
    ModifiedDate datetime NOT NULL DEFAULT GETDATE()
  );
  CREATE UNIQUE INDEX AK_ProductModel_Name ON Production.ProductModel (Name);
END;

IF OBJECT_ID('Production.Product') IS NULL
BEGIN
  CREATE TABLE Production.Product (
    ProductID int IDENTITY(1, 1) NOT NULL CONSTRAINT PK_Product PRIMARY KEY,
    Name nvarchar(50) NOT NULL,
    ProductNumber nvarchar(25) NOT NULL,
    MakeFlag bit NOT NULL DEFAULT 1,
    FinishedGoodsFlag bit NOT NULL DEFAULT 1,
    Color nvarchar(15) NULL,
    SafetyStockLevel smallint NOT NULL CHECK (SafetyStockLevel > 0),
    ReorderPoint smallint NOT NULL CHECK (ReorderPoint > 0),
    StandardCost money NOT NULL CHECK (StandardCost >= 0),
    ListPrice money NOT NULL CHECK (ListPrice >= 0),
    Size nvarchar(5) NULL,
    SizeUnitMeasureCode nchar(3) NULL REFERENCES Production.UnitMeasure (UnitMeasureCode),
    WeightUnitMeasureCode nchar(3) NULL REFERENCES Production.UnitMeasure (UnitMeasureCode),
    Weight decimal(8, 2) NULL CHECK (Weight > 0),
    DaysToManufacture int NOT NULL CHECK (DaysToManufacture >= 0),
    ProductLine nchar(2) NULL CHECK (ProductLine IN ('S', 'T', 'M', 'R')),
    Class nchar(2) NULL CHECK (Class IN ('L', 'M', 'H')),
    Style nchar(2) NULL CHECK (Style IN ('W', 'M', 'U')),
    ProductSubcategoryID int NULL REFERENCES Production.ProductSubcategory (ProductSubcategoryID),
    ProductModelID int NULL REFERENCES Production.ProductModel (ProductModelID),
    SellStartDate datetime NOT NULL,
    SellEndDate datetime NULL,
    DiscontinuedDate datetime NULL,
    rowguid uniqueidentifier NOT NULL DEFAULT NEWID(),
    ModifiedDate datetime NOT NULL DEFAULT GETDATE(),
    CONSTRAINT CK_Product_SellEndDate CHECK (SellEndDate >= SellStartDate)
  );
  CREATE UNIQUE INDEX AK_Product_Name ON Production.Product (Name);
  CREATE UNIQUE INDEX AK_Product_ProductNumber ON Production.Product (ProductNumber);
  CREATE UNIQUE INDEX AK_Product_rowguid ON Production.Product (rowguid);
END;

IF OBJECT_ID('Production.ProductPhoto') IS NULL
  CREATE TABLE Production.ProductPhoto (
    ProductPhotoID int IDENTITY(1, 1) NOT NULL CONSTRAINT PK_ProductPhoto PRIMARY KEY,
    ThumbNailPhoto varbinary(max) NULL,
    ThumbnailPhotoFileName nvarchar(50) NULL,
    LargePhoto varbinary(max) NULL,
    LargePhotoFileName nvarchar(50) NULL,
    ModifiedDate datetime NOT NULL DEFAULT GETDATE()
  );

IF OBJECT_ID('Production.ProductProductPhoto') IS NULL
BEGIN
  CREATE TABLE Production.ProductProductPhoto (
    ProductID int NOT NULL REFERENCES Production.Product (ProductID),
    ProductPhotoID int NOT NULL REFERENCES Production.ProductPhoto (ProductPhotoID),
    "Primary" bit NOT NULL DEFAULT 0,
    ModifiedDate datetime NOT NULL DEFAULT GETDATE(),
    CONSTRAINT PK_ProductProductPhoto PRIMARY KEY (ProductID, ProductPhotoID)
  );
  CREATE INDEX IX_ProductProductPhoto_ProductPhotoID ON Production.ProductProductPhoto (ProductPhotoID);
END;

IF OBJECT_ID('Production.Location') IS NULL
BEGIN
  CREATE TABLE Production.Location (
    LocationID smallint IDENTITY(1, 1) NOT NULL CONSTRAINT PK_Location PRIMARY KEY,
    Name nvarchar(50) NOT NULL,
    CostRate smallmoney NOT NULL DEFAULT 0,
    Availability decimal(8, 2) NOT NULL DEFAULT 0,
    ModifiedDate datetime NOT NULL DEFAULT GETDATE()
  );
  CREATE UNIQUE INDEX AK_Location_Name ON Production.Location (Name);
END;

IF OBJECT_ID('Production.ProductInventory') IS NULL
  CREATE TABLE Production.ProductInventory (
    ProductID int NOT NULL REFERENCES Production.Product (ProductID),
    LocationID smallint NOT NULL REFERENCES Production.Location (LocationID),
    Shelf nvarchar(10) NOT NULL CHECK (LEN(Shelf) = 1 OR Shelf = 'N/A'),
    Bin tinyint NOT NULL CHECK (Bin <= 100),
    Quantity smallint NOT NULL DEFAULT 0,
    rowguid uniqueidentifier NOT NULL DEFAULT NEWID(),
    ModifiedDate datetime NOT NULL DEFAULT GETDATE(),
    CONSTRAINT PK_ProductInventory PRIMARY KEY (ProductID, LocationID)
  );
`,
};
