((code) @injection.content
  (#set! injection.language "curry")
  (#set! injection.combined))
