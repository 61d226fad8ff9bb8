//! The JSON Schema of `pattern.toml`, for editors.

use schemars::generate::SchemaSettings;
use serde_json::Value;

use super::Manifest;
use super::step::Control;

pub fn schema() -> Value {
    let mut settings = SchemaSettings::draft07();
    settings.inline_subschemas = true;
    let of = |settings: &SchemaSettings| settings.clone().into_generator();
    let mut schema = of(&settings).into_root_schema_for::<Manifest>().to_value();
    let control = of(&settings).into_root_schema_for::<Control>().to_value();
    let verbs = schema.pointer_mut("/properties/steps/items/anyOf");
    for verb in verbs.and_then(Value::as_array_mut).into_iter().flatten() {
        if let (Some(keys), Some(shared)) = (
            verb["properties"].as_object_mut(),
            control["properties"].as_object(),
        ) {
            keys.extend(shared.clone());
        }
    }
    let step = schema["properties"]["steps"]["items"].clone();
    let steps = &mut schema["properties"]["migrations"]["items"]["properties"]["steps"];
    steps["items"] = step;
    if let Some(verbs) = steps["items"]["anyOf"].as_array_mut() {
        verbs.retain(|verb| verb["required"][0] != "use");
    }
    drop_nulls(&mut schema);
    schema
}

/// An optional key is nullable to schemars, but TOML has no null.
fn drop_nulls(schema: &mut Value) {
    let null = serde_json::json!({"type": "null"});
    match schema {
        Value::Object(table) => {
            if let Some(Value::Array(types)) = table.get("type")
                && let [only, last] = types.as_slice()
                && last == "null"
            {
                table["type"] = only.clone();
            }
            table.values_mut().for_each(drop_nulls);
        }
        Value::Array(items) => {
            items.retain(|item| *item != null && !item.is_null());
            items.iter_mut().for_each(drop_nulls);
        }
        _ => {}
    }
}
