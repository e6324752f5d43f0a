name: catalog-ingest
requiredVersions:
  # Earlier versions lack remoteBuild, or leave node_modules out of the package.
  azd: '>= 1.25.0'
services:
  app:
    project: .
    host: function
    language: js
    # The files of build/catalog-ingest.zip, deployed as they are.
    dist: build/catalog-ingest
    remoteBuild: false
    hooks:
      # Both hooks read CATALOG_MAPPING from azd's environment, as the template does.
      prepackage:
        posix: { shell: sh, run: npm run package }
        windows: { shell: pwsh, run: npm run package }
      # Not after provisioning: new code can bring a migration, and azd packages while it provisions.
      predeploy:
        posix: { shell: sh, run: node dist/scripts/prepare-database.js }
        windows: { shell: pwsh, run: node dist/scripts/prepare-database.js }
