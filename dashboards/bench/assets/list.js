// The cells of the list of tests, and its search. React sets every value as text.
{
  const make = (...parts) => React.createElement(...parts);

  Object.assign(window.dashAgGridComponentFunctions ??= {}, {
    TestName: ({data}) => make("div", {className: "test-name"},
      make(data.href ? "a" : "span", {href: data.href || undefined}, data.id),
      data.simulated && make("small", null, data.simulated)),
    Wrapped: ({value}) => make("div", {className: "wrapped"}, value),
    SmallCurve: ({value}) => value && make("svg", {viewBox: "-2 -2 88 32", className: "small-curve"},
      make("path", {d: "M0,0V28H84"}), make("polyline", {points: value})),
    TestState: ({data}) => make("a", {href: data.href || undefined, className: `state ${data.state}`},
      data.status),
    RemoveTest: ({data, label, setData}) => data.href && make("button", {
      className: "remove", title: label, "aria-label": `${label} ${data.id}`,
      onClick: () => setData(data.id),
    }, "✕"),
  });

  (window.dashAgGridFunctions ??= {}).natural = new Intl.Collator("uk", {numeric: true}).compare;

  (window.dash_clientside ??= {}).list = {
    filtered(search, series, state, rows) {
      const words = (search ?? "").toLowerCase().split(/\s+/);
      return rows.filter(row => {
        const text = [row.id, row.series, row.beam, row.notes, row.said].join(" ").toLowerCase();
        return (!series || row.series === series) && (!state || row.state === state)
          && words.every(word => text.includes(word));
      });
    },
  };
}
