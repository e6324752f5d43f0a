param serverName string
param databaseName string
param location string
param tags object
param sku string
param adminId string
param adminKind string
param deployerIpAddress string

resource server 'Microsoft.Sql/servers@2023-08-01' = {
  name: serverName
  location: location
  tags: tags
  properties: {
    minimalTlsVersion: '1.2'
    publicNetworkAccess: 'Enabled'
    administrators: {
      administratorType: 'ActiveDirectory'
      azureADOnlyAuthentication: true
      login: 'catalog-ingest-admin'
      principalType: adminKind
      sid: adminId
      tenantId: subscription().tenantId
    }
  }
}

resource database 'Microsoft.Sql/servers/databases@2023-08-01' = {
  parent: server
  name: databaseName
  location: location
  tags: tags
  sku: { name: sku }
  properties: {
    // Names are unique whatever their case.
    collation: 'SQL_Latin1_General_CP1_CI_AS'
  }
}

// This range stands for all of Azure. The app's instances have no fixed addresses.
resource fromAzure 'Microsoft.Sql/servers/firewallRules@2023-08-01' = {
  parent: server
  name: 'AllowAllWindowsAzureIps'
  properties: {
    startIpAddress: '0.0.0.0'
    endIpAddress: '0.0.0.0'
  }
}

resource fromDeployer 'Microsoft.Sql/servers/firewallRules@2023-08-01' = if (!empty(deployerIpAddress)) {
  parent: server
  name: 'Deployer'
  properties: {
    startIpAddress: deployerIpAddress
    endIpAddress: deployerIpAddress
  }
}
