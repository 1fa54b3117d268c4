dependencies:
  - name: correspond-explorer
    version: 2.0.0
    src: htmlwidgets/explorer
    script: [model.js, keys.js, labels.js, map.js, tip.js, table.js, save.js, controls.js, explorer.js]
    stylesheet: explorer.css
    meta:
      viewport: width=device-width, initial-scale=1
