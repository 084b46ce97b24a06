import { sameDistinguishedName } from "../../provider/cluster/admins/distinguishedName";

test.each([
  ["CN=Ops,DC=ex", "cn=ops, dc = EX"],
  ["CN=Roe\\2C Ann,DC=ex", "CN=Roe\\, Ann,DC=ex"],
  ['CN="Roe, Ann",DC=ex', "CN=Roe\\, Ann,DC=ex"],
  ["CN=M\\C3\\BCller", "cn=MÜLLER"],
  ["CN=Mu\u0308ller", "CN=Müller"],
  ["CN=Straße", "CN=STRASSE"],
  ["CN=Ann   Roe", "CN=Ann Roe"],
  ["CN=a+UID=b,DC=ex", "UID=b+CN=a,DC=ex"],
  ["2.5.4.3=Ops", "commonName=ops"],
  ["LDAP:CN=Ops", "cn=ops"],
  ["John.Smith", "john.smith"],
])("%s and %s are one name", (a, b) => {
  expect(sameDistinguishedName(a, b)).toBe(true);
});

test.each([
  ["CN=a\\,CN=b", "CN=a,CN=b"],
  ["CN=a+OU=b", "CN=a,OU=b"],
  ["CN=a,OU=b", "OU=b,CN=a"],
  ["CN=AnnRoe", "CN=Ann Roe"],
  ["CN=a", "UID=a"],
  ["CN=\\FF", "CN=\\FE"],
  ["CN=admın", "CN=admin"],
  ["CN=Ops,DC=ex", "CN=Ops,DC=ex,DC=com"],
])("%s and %s are two names", (a, b) => {
  expect(sameDistinguishedName(a, b)).toBe(false);
});
