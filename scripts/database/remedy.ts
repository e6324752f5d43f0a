/** What to do about the failures that a first deployment is likely to meet. */
export function remedyFor(message: string): string | undefined {
  const address = /Client with IP address '([\d.]+)' is not allowed/.exec(message)?.[1];
  if (address) {
    return (
      `Run "azd env set DEPLOYER_IP_ADDRESS ${address}", then "azd up". ` +
      'On an existing server, add that address to the firewall yourself. A new rule can take five minutes.'
    );
  }
  if (/is not currently available/.test(message)) {
    return 'The database may be waking from a pause. Try again in a minute.';
  }
  if (/Login failed|permission/i.test(message)) {
    return "Sign in as the server's Entra admin or an owner of the database, or set OWNER_SQL_CONNECTION_STRING.";
  }
  return undefined;
}
