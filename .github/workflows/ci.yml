name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        node: [20, 22, 24]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: bash .ci/run

  bicep:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      # The build also lints. A misspelt property is only a warning, so warnings fail too.
      - shell: bash
        run: |
          az bicep build --file infra/main.bicep --outfile "$RUNNER_TEMP/main.json" 2>&1 | tee "$RUNNER_TEMP/bicep.log"
          if grep -q ') : Warning ' "$RUNNER_TEMP/bicep.log"; then exit 1; fi

  sql-server:
    runs-on: ubuntu-latest
    env:
      # For a container that lives as long as this job.
      SQL_PASSWORD: Only-for-this-job-1
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: docker compose run --rm create-databases
      - run: npm ci
      - run: npm test -- -t T-SQL
        env:
          TEST_SQL_CONNECTION_STRING: Server=localhost,1433;Database=catalog_test;User Id=sa;Password=${{ env.SQL_PASSWORD }};TrustServerCertificate=true
