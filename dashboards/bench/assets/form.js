// A test's form: what is typed goes to the server after a pause, and the boxes' looks come back.

let formPause;

function formTyped(ids, texts) {
  clearTimeout(formPause);
  if (ids.length) formPause = setTimeout(() => dash_clientside.set_props("form-values", {data: [ids, texts]}), 250);
  return dash_clientside.no_update;
}

function formLooks(looks) {
  for (const [id, look] of looks ?? []) {
    const now = dash_component_api.getLayout(id)?.props;
    const changed = ([name, value]) => (now[name] || null) !== (value || null);
    if (now && Object.entries(look).some(changed)) dash_clientside.set_props(id, look);
  }
}
