- id: vhost-lint
  name: vhost-lint
  description: Finds the Apache virtual hosts that no request can reach
  entry: vhost-lint
  language: node
  # Each run reads the whole configuration, so one run is cheaper than several.
  require_serial: true
  # Enabling a site adds only a link.
  types: []
  types_or: [file, symlink]
  files: |
    (?x)(
      (^|/)((httpd|apache2?)([-_.][^/]*)?|ports|[^/]*vhosts?[^/]*)\.conf
      | (^|/)\.htaccess
      | (^|/)(apache|httpd)[^/]*/.*\.(conf|load)
      | (^|/)(sites?|vhosts?)([-.][^/]*)?/[^/]+\.conf
      | (^|/)((mods|conf)-(available|enabled)|conf\.modules\.d|conf/extra)/[^/]+\.(conf|load)
      | ^conf\.d/[^/]+\.conf
    )$
  exclude: (^|/)(nginx|openresty|lighttpd)[^/]*(/|$)
