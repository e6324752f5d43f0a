targetScope = 'subscription'

@description('Names the resource group.')
@minLength(1)
@maxLength(64)
param environmentName string

@description('A region that has Flex Consumption.')
param location string

@description('The object ID of whoever deploys.')
param deployerId string

@allowed(['User', 'ServicePrincipal'])
param deployerType string = 'User'

@description('The HTTP requests that one instance takes at once.')
@minValue(1)
@maxValue(1000)
param httpConcurrency int = 4

@description('The most instances for the HTTP functions, and for each other function.')
@minValue(1)
@maxValue(1000)
param maximumInstanceCount int = 4

@description('The path of a mapping file in the package. Empty for the built-in mapping.')
param catalogMapping string = ''

@description('Where your own CDN or site serves the photos, for a mapping that stores their URLs.')
param photoBaseUrl string = ''

@description('The hosts from which photos may be fetched, separated by commas. With none, nothing is fetched.')
param photoHosts string = ''

@description('More app settings. Provisioning removes any that were set in another way.')
param extraSettings object = {}

@description('The database to create, or the one to use on an existing server.')
@minLength(1)
param databaseName string = 'catalog'

@description('The service objective of a new database.')
param databaseSku string = 'S1'

@description('The object ID of an Entra group that administers a new server, in place of whoever deploys.')
param sqlAdminGroupId string = ''

@description('An IPv4 address that may reach a new server from outside Azure, to migrate it.')
param deployerIpAddress string = ''

@description('The name or host name of an Azure SQL server to use, in place of a new one.')
param existingSqlServer string = ''

@description('A connection string with a login of its own, in place of a server and the identity.')
@secure()
param existingSqlConnectionString string = ''

var suffix = uniqueString(subscription().id, environmentName, location)
var tags = { 'azd-env-name': environmentName }

var signsInAsIdentity = empty(existingSqlConnectionString)
var createsDatabase = signsInAsIdentity && empty(existingSqlServer)
var sqlServer = empty(existingSqlServer) ? 'sql-catalog-${suffix}' : existingSqlServer
var sqlHost = contains(sqlServer, '.') ? sqlServer : '${sqlServer}${environment().suffixes.sqlServerHostname}'
var deployerKind = deployerType == 'User' ? 'User' : 'Application'

resource group 'Microsoft.Resources/resourceGroups@2024-03-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: tags
}

module identity 'identity.bicep' = {
  name: 'identity'
  scope: group
  params: {
    name: 'id-catalog-${suffix}'
    location: location
    tags: tags
  }
}

module storage 'storage.bicep' = {
  name: 'storage'
  scope: group
  params: {
    name: 'stcatalog${suffix}'
    location: location
    tags: tags
    appPrincipalId: identity.outputs.principalId
  }
}

module monitoring 'monitoring.bicep' = {
  name: 'monitoring'
  scope: group
  params: {
    name: 'catalog-${suffix}'
    location: location
    tags: tags
    appPrincipalId: identity.outputs.principalId
  }
}

module database 'database.bicep' = if (createsDatabase) {
  name: 'database'
  scope: group
  params: {
    serverName: sqlServer
    databaseName: databaseName
    location: location
    tags: tags
    sku: databaseSku
    adminId: empty(sqlAdminGroupId) ? deployerId : sqlAdminGroupId
    adminKind: empty(sqlAdminGroupId) ? deployerKind : 'Group'
    deployerIpAddress: deployerIpAddress
  }
}

// A module's outputs wait for all of its resources, so the roles exist before the app does.
module app 'app.bicep' = {
  name: 'app'
  scope: group
  params: {
    name: 'func-catalog-${suffix}'
    location: location
    tags: tags
    identityId: identity.outputs.id
    clientId: identity.outputs.clientId
    storageAccountName: storage.outputs.name
    packageContainerUrl: storage.outputs.packageContainerUrl
    insightsConnectionString: monitoring.outputs.connectionString
    sqlHost: sqlHost
    databaseName: databaseName
    existingSqlConnectionString: existingSqlConnectionString
    httpConcurrency: httpConcurrency
    maximumInstanceCount: maximumInstanceCount
    catalogMapping: catalogMapping
    photoBaseUrl: photoBaseUrl
    photoHosts: photoHosts
    extraSettings: extraSettings
  }
}

// azd stores these beside its inputs, so none may have an input's name.
output AZURE_RESOURCE_GROUP string = group.name
output APP_NAME string = app.outputs.name
output APP_PAGE_URL string = '${app.outputs.url}/api/ui'
output APP_CLIENT_ID string = identity.outputs.clientId
output APP_SQL_HOST string = signsInAsIdentity ? sqlHost : ''
output APP_SQL_DATABASE string = signsInAsIdentity ? databaseName : ''
