# SQL Server on 127.0.0.1:1433, with the databases "catalog" and "catalog_test". Starting it accepts Microsoft's licence.
services:
  sql:
    image: mcr.microsoft.com/mssql/server:2022-latest
    environment:
      ACCEPT_EULA: 'Y'
      MSSQL_SA_PASSWORD: ${SQL_PASSWORD:?Set SQL_PASSWORD to a strong password}
      SQLCMDPASSWORD: ${SQL_PASSWORD}
    ports: ['127.0.0.1:1433:1433']
    volumes: ['sql-data:/var/opt/mssql']
    healthcheck:
      test: /opt/mssql-tools18/bin/sqlcmd -C -U sa -Q "SELECT 1"
      interval: 3s
      retries: 40

  create-databases:
    image: mcr.microsoft.com/mssql/server:2022-latest
    depends_on:
      sql: { condition: service_healthy }
    environment:
      SQLCMDPASSWORD: ${SQL_PASSWORD}
    entrypoint: [/opt/mssql-tools18/bin/sqlcmd, -C, -b, -S, sql, -U, sa, -Q]
    command:
      - IF DB_ID('catalog') IS NULL CREATE DATABASE catalog; IF DB_ID('catalog_test') IS NULL CREATE DATABASE catalog_test;

volumes:
  sql-data:
