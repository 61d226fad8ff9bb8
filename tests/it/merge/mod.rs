//! The `merge` step. Its rules and layouts have unit tests beside the code.

mod batches;
mod peer;

use crate::support::Sandbox;

fn with_steps(steps: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.pattern("p", &format!("steps = [{steps}]"));
    sandbox
}

#[test]
fn another_shape_stops_the_run_and_shows_the_ways_out() {
    let sandbox = with_steps("{ merge = 'c.toml', value.deps.serde.features = ['derive'] }");
    sandbox.put("c.toml", "[deps]\nserde = \"1\"\n");
    sandbox
        .exits(1, "p")
        .says("step 1 (merge): in c.toml: `deps.serde` is a single value in the file")
        .says("replace_mismatched = true")
        .says("keep_existing = true");
    assert_eq!(sandbox.read("c.toml"), "[deps]\nserde = \"1\"\n");
}

#[test]
fn a_package_that_is_there_stays_with_a_warning() {
    let sandbox =
        with_steps("{ merge = 'pyproject.toml', value.project.dependencies = ['rich>=14'] }");
    let text = "[project]\ndependencies = ['Rich==13']\n";
    sandbox
        .put("pyproject.toml", text)
        .ok("p")
        .says("already has `Rich==13`");
    assert_eq!(sandbox.read("pyproject.toml"), text);
}

#[test]
fn a_step_cannot_both_keep_and_replace() {
    with_steps("{ merge = 'f', value = {}, keep_existing = true, replace_mismatched = true }")
        .exits(1, "p")
        .says("not both");
}

#[test]
fn dates_stay_dates_where_the_syntax_has_them() {
    let sandbox = with_steps(
        "{ merge = 'f.{{item}}', each = \"split 'toml,yaml,json' ','\", value = { day = 2024-03-05, at = [07:30:00] } }",
    );
    sandbox
        .put("f.toml", "")
        .put("f.yaml", "")
        .put("f.json", "{ \"a\": 1 }\n");
    sandbox.ok("p");
    assert_eq!(
        sandbox.read("f.toml"),
        "day = 2024-03-05\nat = [07:30:00]\n"
    );
    assert_eq!(
        sandbox.read("f.yaml"),
        "day: 2024-03-05\nat:\n  - \"07:30:00\"\n"
    );
    assert_eq!(
        sandbox.read("f.json"),
        "{ \"a\": 1, \"day\": \"2024-03-05\", \"at\": [\"07:30:00\"] }\n"
    );
}

#[test]
fn a_number_that_json_lacks_is_refused() {
    let sandbox = with_steps("{ merge = 'f.json', value.limit = inf }");
    sandbox.put("f.json", "{}");
    sandbox.exits(1, "p").says("`limit` holds inf");
}

#[test]
fn a_yaml_file_with_many_nodes_and_aliases_is_merged() {
    let sandbox = with_steps("{ merge = 'f.yml', value.new = 1 }");
    let entries = (0..2000).map(|n| format!("k{n}: {{<<: *base, l: [a, b, c, d, e, f, g, h]}}\n"));
    let text = format!("base: &base {{a: 1}}\n{}", entries.collect::<String>());
    sandbox.put("f.yml", &text).ok("p");
    assert!(sandbox.read("f.yml") == format!("{text}new: 1\n"));
}
