param name string
param location string
param tags object
param identityId string
param clientId string
param storageAccountName string
param packageContainerUrl string
param insightsConnectionString string
param sqlHost string
param databaseName string
@secure()
param existingSqlConnectionString string
param httpConcurrency int
param maximumInstanceCount int
param catalogMapping string
param photoBaseUrl string
param photoHosts string
param extraSettings object

var sqlAsIdentity = 'Server=tcp:${sqlHost},1433;Database="${databaseName}";Encrypt=True;Authentication=Active Directory Managed Identity;User Id=${clientId}'

var settings = {
  AzureWebJobsStorage__accountName: storageAccountName
  AzureWebJobsStorage__credential: 'managedidentity'
  AzureWebJobsStorage__clientId: clientId
  APPLICATIONINSIGHTS_CONNECTION_STRING: insightsConnectionString
  APPLICATIONINSIGHTS_AUTHENTICATION_STRING: 'Authorization=AAD;ClientId=${clientId}'
  SQL_CONNECTION_STRING: empty(existingSqlConnectionString) ? sqlAsIdentity : existingSqlConnectionString
}

var mappingSetting = empty(catalogMapping) ? {} : { CATALOG_MAPPING: catalogMapping }
var photoSetting = empty(photoBaseUrl) ? {} : { PHOTO_BASE_URL: photoBaseUrl }
var photoHostsSetting = empty(photoHosts) ? {} : { PHOTO_HOSTS: photoHosts }

resource plan 'Microsoft.Web/serverfarms@2024-04-01' = {
  name: 'plan-${name}'
  location: location
  tags: tags
  kind: 'functionapp'
  sku: { name: 'FC1', tier: 'FlexConsumption' }
  properties: {
    // Means Linux.
    reserved: true
  }
}

resource app 'Microsoft.Web/sites@2024-04-01' = {
  name: name
  location: location
  // azd finds the app by its service's name in azure.yaml.
  tags: union(tags, { 'azd-service-name': 'app' })
  kind: 'functionapp,linux'
  identity: {
    type: 'UserAssigned'
    userAssignedIdentities: { '${identityId}': {} }
  }
  properties: {
    serverFarmId: plan.id
    httpsOnly: true
    siteConfig: {
      minTlsVersion: '1.2'
      appSettings: [
        for setting in items(union(extraSettings, mappingSetting, photoSetting, photoHostsSetting, settings)): {
          name: setting.key
          value: string(setting.value)
        }
      ]
    }
    functionAppConfig: {
      runtime: { name: 'node', version: '22' }
      deployment: {
        storage: {
          type: 'blobContainer'
          value: packageContainerUrl
          authentication: {
            type: 'UserAssignedIdentity'
            userAssignedIdentityResourceId: identityId
          }
        }
      }
      scaleAndConcurrency: {
        instanceMemoryMB: 2048
        maximumInstanceCount: maximumInstanceCount
        triggers: {
          http: { perInstanceConcurrency: httpConcurrency }
        }
      }
    }
  }
}

output name string = app.name
output url string = 'https://${app.properties.defaultHostName}'
