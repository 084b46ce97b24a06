name: quickstart
runtime: yaml
config:
  joePassword: { type: string, secret: true }
resources:
  joe:
    type: element:ClusterAdmin
    properties:
      username: joeadmin
      password: ${joePassword}
      access: [volumes, reporting, read]
      acceptEula: true
  notice:
    type: element:LoginBanner
    properties:
      banner: Authorised use only.
