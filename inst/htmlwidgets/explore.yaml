dependencies:
  - name: correspond-explorer
    version: 1.0.0
    src: htmlwidgets/explorer
    script: explorer.js
    stylesheet: explorer.css
