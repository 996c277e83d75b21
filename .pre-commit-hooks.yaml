- id: vhost-lint
  name: vhost-lint
  description: Finds the Apache virtual hosts that no request can reach
  entry: vhost-lint --only-apache
  language: node
  # Each run reads the whole configuration, so one run is cheaper than several.
  require_serial: true
  # Enabling a site adds only a link.
  types: []
  types_or: [file, symlink]
  # Other programs use these names too. --only-apache tells them apart by content.
  files: |
    (?x)(
      \.(conf|load)
      | (^|/)\.(htaccess|vhost-lint\.json)
      | (^|/)(sites-(available|enabled)|vhosts?(\.d)?)/[^/]+
    )$
