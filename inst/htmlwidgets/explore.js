// Binds the explorer to htmlwidgets. It follows the size of its element by itself.
HTMLWidgets.widget({
  name: "explore",
  type: "output",
  factory: (element) => ({
    renderValue: (data) => correspondExplorer(element, data),
    resize: () => {},
  }),
});
